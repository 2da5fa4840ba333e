# Makes the values in diebold-mariano.test.ts. Run from the repository's root.
t <- 1:60
first <- sin(t / 2) + cos(t * t)
second <- 0.8 * sin(t / 3) + 0.9 * cos(t * t * t)
tests <- lapply(c(1, 2, 5), function(h) {
  test <- forecast::dm.test(first, second, h = h)
  list(horizon = h, statistic = test$statistic[[1]], pValue = test$p.value[[1]])
})
cat(jsonlite::toJSON(tests, digits = 10, pretty = TRUE, auto_unbox = TRUE), "\n",
    file = "test/diagnostics/comparison/reference.json")
