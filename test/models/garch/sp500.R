# Makes the values in sp500.full.test.ts: both modes of the normal HARX-GJR-GARCH likelihood, and
# the sandwich standard errors at the higher, by numerical derivatives.
# Usage: Rscript sp500.R sp500-rv.csv
file <- read.csv(commandArgs(TRUE)[1])
file <- file[file$date <= "2015-08-05", ]
lagged <- embed(log(file$rv), 23)
y <- lagged[, 1]
x <- cbind(1, lagged[, 2], rowMeans(lagged[, 2:6]), rowMeans(lagged[, 2:23]),
           pmax(-embed(file$ret, 23)[, 2], 0))
terms <- function(p) {
  e <- drop(y - x %*% p[1:5])
  news <- p[6] + (p[7] + p[8] * (e < 0)) * e^2
  h <- stats::filter(c(mean(e^2), head(news, -1)), p[9], "recursive")
  if (any(h <= 0)) -Inf else dnorm(e, 0, sqrt(as.numeric(h)), log = TRUE)
}
cost <- function(p) -sum(terms(p))
scales <- c(0.01, 0.01, 0.01, 0.01, 1, 1e-4, 1e-3, 1e-3, 1e-3)
control <- list(parscale = scales, reltol = 1e-14, maxit = 1000)
fits <- lapply(list(c(0.007, 0.03, -0.01, 0.95), c(0.001, 0.011, -0.003, 0.987)), function(start) {
  optim(c(qr.solve(x, y), start), cost, method = "BFGS", control = control)
})
for (fit in fits) print(c(fit$par, -fit$value), digits = 8)

p <- fits[[2]]$par
steps <- diag(scales / 100)
scores <- function(p) sapply(1:9, function(i) {
  (terms(p + steps[, i]) - terms(p - steps[, i])) / (2 * steps[i, i])
})
bread <- solve(optimHess(p, cost, function(p) -colSums(scores(p)), control = list(ndeps = diag(steps))))
print(sqrt(diag(bread %*% crossprod(scores(p)) %*% bread)), digits = 5)
