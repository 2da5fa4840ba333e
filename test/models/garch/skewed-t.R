# Makes the values in skewed-t.test.ts.
suppressMessages(library(fGarch))
for (p in list(c(5, 1.5), c(2.5, 0.7), c(30, 1))) {
  cat(format(c(dsstd(c(-2, 0.3), 0, 1, p[1], p[2], log = TRUE), psstd(c(-2, 0.3), 0, 1, p[1], p[2]),
               qsstd(c(0.01, 0.9), 0, 1, p[1], p[2])), digits = 11), "\n", sep = ", ")
}
