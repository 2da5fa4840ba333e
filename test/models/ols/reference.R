# Makes the values in ols.test.ts. Run from the repository's root.
y <- rev(read.csv("test/fixtures/tiny.csv"))[[1]]
lagged <- embed(y, 3)
fit <- lm(lagged[, 1] ~ lagged[, 2:3])
errors <- function(lag) sqrt(diag(sandwich::NeweyWest(fit, lag = lag, prewhite = FALSE)))
cat(jsonlite::toJSON(digits = 10, pretty = TRUE, auto_unbox = TRUE, list(
  coefficients = coef(fit), variance = sigma(fit)^2, classical = sqrt(diag(vcov(fit))),
  white = errors(0), neweyWest3 = errors(3), rSquared = summary(fit)$r.squared,
  logLikelihood = as.numeric(logLik(fit)), aic = AIC(fit), bic = BIC(fit)
)), "\n", file = "test/models/ols/reference.json")
