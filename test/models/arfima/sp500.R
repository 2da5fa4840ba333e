# Makes the values in sp500.full.test.ts, by methods that share nothing with the package's.
# Usage: Rscript sp500.R sp500-rv.csv
file <- read.csv(commandArgs(TRUE)[1])
y <- log(file$rv[file$date <= "2015-08-05"])
n <- length(y)

# The ARMA autocovariances convolved with those of fractional noise, then Durbin-Levinson.
profile <- function(d, ar, ma, reach = 40000) {
  k <- seq_len(n + reach)
  noise <- gamma(1 - 2 * d) / gamma(1 - d)^2 * cumprod(c(1, (k - 1 + d) / (k - d)))
  arma <- c(1 + 2 * ar * ma + ma^2, (1 + ar * ma) * (ar + ma) * ar^(0:(reach - 1))) / (1 - ar^2)
  lags <- -reach:reach
  both <- arma[abs(lags) + 1]
  g <- sapply(0:(n - 1), function(h) sum(both * noise[abs(h - lags) + 1]))
  a <- numeric(0); v <- rep(g[1], n); e <- y; one <- rep(1, n)
  for (t in 1:(n - 1)) {
    partial <- (g[t + 1] - sum(a * rev(g[seq_len(t)][-1]))) / v[t]
    a <- c(a - partial * rev(a), partial)
    v[t + 1] <- v[t] * (1 - partial^2)
    e[t + 1] <- y[t + 1] - sum(a * y[t:1])
    one[t + 1] <- 1 - sum(a)
  }
  level <- sum(e * one / v) / sum(one^2 / v)
  -n / 2 * (log(2 * pi * mean((e - level * one)^2 / v)) + 1) - sum(log(v)) / 2
}
print(c(profile(0.3176, 0.9491, -0.8662), profile(-0.41605, 0.99873, -0.20535)), digits = 10)
print(unlist(fracdiff::fdGPH(y)), digits = 10)
