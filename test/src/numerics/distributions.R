# Writes distributions.json: for each function, rows of its arguments followed by R's value.
grid <- function(f, ...) {
  arguments <- unname(as.list(expand.grid(...)))
  do.call(cbind, c(arguments, list(do.call(f, arguments))))
}
# x is a multiple of the shape, so that both expansions are met at every size.
gammaGrid <- function(...) {
  rows <- grid(function(m, a) pgamma(m * a, a, log.p = TRUE, ...), c(0.01, 0.97, 1.03, 4), c(0.001, 0.2, 5, 2000, 5e5))
  cbind(rows[, 1] * rows[, 2], rows[, -1])
}
jsonlite::write_json(list(
  gammaLogCdf = gammaGrid(),
  gammaLogTail = gammaGrid(lower.tail = FALSE),
  chiSquareTail = grid(function(x, df) pchisq(x, df, lower.tail = FALSE), c(3.84, 900, 4100), c(1, 4000)),
  logGamma = grid(lgamma, c(1e-8, 0.5, 7, 1e6)),
  digamma = grid(digamma, c(0.01, 1, 300)),
  logBeta = grid(lbeta, c(0.5, 100), c(1, 3871)),
  betaCdf = rbind(grid(pbeta, c(0.01, 0.6), c(0.5, 30), c(0.5, 30)),
    grid(pbeta, c(0.49, 0.5), 2000, 2010), grid(pbeta, c(0.01, 0.012), 20, 2000)),
  normalCdf = grid(pnorm, c(-30, -1.96, 0, 5)),
  normalLogCdf = grid(function(z) pnorm(z, log.p = TRUE), c(-1000, -5.1, -4.9, 0, 9)),
  normalQuantile = grid(qnorm, c(1e-300, 0.05, 0.999)),
  normalLogPdf = grid(function(x, mean, sd) dnorm(x, mean, sd, log = TRUE), c(-40, 1), 2, c(1e-9, 3)),
  studentTLogPdf = grid(function(x, df) dt((x - 1) / 2, df, log = TRUE) - log(2), c(-50, 0.3), c(1, 4.5, 5000)),
  studentTCdf = grid(pt, c(-30, -6, -2, 1e-9, 3), c(1, 4.5, 198, 5000, 1e6)),
  studentTQuantile = grid(qt, c(1e-9, 0.01, 0.6), c(1, 4.5, 5000)),
  poissonLogPmf = grid(function(k, rate) dpois(k, rate, log = TRUE), c(0, 3, 500), c(0.1, 480))
), "distributions.json", digits = I(15))
