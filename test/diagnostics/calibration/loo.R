# Writes loo.json: draws of a normal model on data with an outlier, and what loo makes of them.
suppressMessages(library(loo))
set.seed(1)
y <- c(round(rnorm(9), 2), 7)
chain <- function() as.numeric(arima.sim(list(ar = 0.5), 75, sd = sqrt(0.75)))
mean <- round(mean(y) + 0.7 * c(chain(), chain()), 3)
variance <- round(var(y) * exp(0.45 * c(chain(), chain())), 3)
rows <- sapply(y, dnorm, mean, sqrt(variance), log = TRUE)
figures <- function(result) list(
  elpd = result$estimates[1, 1], se = result$estimates[1, 2],
  effectiveParameters = result$estimates[2, 1], criterion = result$estimates[3, 1],
  pointwise = result$pointwise[, 1]
)
smoothed <- suppressWarnings(loo(rows, r_eff = relative_eff(exp(rows), rep(1:2, each = 75))))
jsonlite::write_json(list(
  y = y, mean = mean, variance = variance, waic = figures(suppressWarnings(waic(rows))),
  loo = c(figures(smoothed), list(paretoK = smoothed$diagnostics$pareto_k))
), "loo.json", auto_unbox = TRUE, digits = 12)
