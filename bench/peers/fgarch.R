# Seconds for fGarch's GJR-GARCH(1,1) with skewed-t errors, on the S&P 500 HAR residuals.
suppressMessages(library(fGarch))
file <- read.csv(commandArgs(TRUE)[1])
lagged <- embed(log(file$rv[file$date <= "2015-08-05"]), 23)
errors <- residuals(lm(lagged[, 1] ~ lagged[, 2] + rowMeans(lagged[, 2:6]) + rowMeans(lagged[, 2:23])))
# APARCH with its power fixed at 2 is GJR.
cat(system.time(garchFit(~ aparch(1, 1), data = errors, delta = 2, include.delta = FALSE,
  cond.dist = "sstd", trace = FALSE))[["elapsed"]])
