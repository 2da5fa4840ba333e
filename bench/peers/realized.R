# Seconds to read one-minute prices and make each day's five-minute measures, with read.csv and tapply.
multipower <- function(r, order) {
  mu <- 2^(1 / order) * gamma(1 / order + 0.5) / gamma(0.5)
  terms <- length(r) - order + 1
  powers <- abs(r)^(2 / order)
  products <- Reduce(`*`, lapply(seq_len(order), function(k) powers[k:(k + terms - 1)]))
  mu^-order * length(r) / terms * sum(products)
}
day <- function(prices) {
  r <- diff(log(prices[unique(c(seq(1, length(prices), by = 5), length(prices)))]))
  c(n = length(r), rv = sum(r^2), bv = multipower(r, 2), tv = multipower(r, 3),
    qv = multipower(r, 4), ret = sum(r))
}
paths <- commandArgs(TRUE)
cat(system.time({
  file <- read.csv(paths[1], colClasses = c("character", "numeric"))
  write.csv(do.call(rbind, tapply(file$price, substr(file$timestamp, 1, 10), day)), paths[2])
})[["elapsed"]])
