# Seconds for one sweep of Chib's sampler in MCMCpack, on the log S&P 500 realized variance.
suppressMessages(library(MCMCpack))
file <- read.csv(commandArgs(TRUE)[1])
lagged <- embed(log(1e4 * file$rv[file$date <= "2015-08-05"]), 23)
rows <- data.frame(y = lagged[, 1], daily = lagged[, 2],
                   weekly = rowMeans(lagged[, 2:6]), monthly = rowMeans(lagged[, 2:23]))
sweeps <- 1000
sink(nullfile())
seconds <- system.time(MCMCregressChange(y ~ daily + weekly + monthly, data = rows, m = 3,
  b0 = 0, B0 = 1, c0 = 0.4, d0 = 0.4, a = 100, b = 1, burnin = 0, mcmc = sweeps))[["elapsed"]]
sink()
cat(seconds / sweeps)
