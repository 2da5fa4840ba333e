# Reads a JSON list of matrices, a row a chain, and writes what the posterior package makes of each.
suppressMessages(library(posterior))
cases <- jsonlite::fromJSON(commandArgs(TRUE)[1], simplifyVector = FALSE)
results <- lapply(cases, function(chains) {
  x <- sapply(chains, function(chain) as.numeric(unlist(chain)))
  suppressWarnings(list(
    rhat = rhat(x), essBulk = ess_bulk(x), essTail = ess_tail(x), mcseMean = mcse_mean(x)
  ))
})
cat(jsonlite::toJSON(results, auto_unbox = TRUE, digits = NA, na = "null"))
