# Fits a random walk to the log of survey biomass, by maximum likelihood with a Kalman filter.
# Reads gallery/fitted-data.csv, with the columns year, biomass (in tonnes) and cv.
# Writes fitted-biomass.csv, with a row for every year up to the one before the advice.

last_year <- as.integer(Sys.getenv("TACBOOK_YEAR")) - 1
surveys <- read.csv("gallery/fitted-data.csv")
surveys <- surveys[surveys$year <= last_year & !is.na(surveys$biomass), ]
stopifnot(nrow(surveys) >= 3, !anyDuplicated(surveys$year), surveys$biomass > 0, surveys$cv > 0)

years <- min(surveys$year):last_year
row_of_year <- match(years, surveys$year)
observed <- log(surveys$biomass)[row_of_year]
observation_variance <- log(1 + surveys$cv^2)[row_of_year]

# Nothing is assumed before the first survey, so the filter starts from it.
kalman_filter <- function(process_sd) {
  level <- observed[1]
  variance <- observation_variance[1]
  log_likelihood <- 0
  for (i in 2:length(years)) {
    level[i] <- level[i - 1]
    variance[i] <- variance[i - 1] + process_sd^2
    if (!is.na(observed[i])) {
      total_variance <- variance[i] + observation_variance[i]
      surprise <- observed[i] - level[i]
      log_likelihood <- log_likelihood + dnorm(surprise, 0, sqrt(total_variance), log = TRUE)
      gain <- variance[i] / total_variance
      level[i] <- level[i] + gain * surprise
      variance[i] <- (1 - gain) * variance[i]
    }
  }
  list(level = level, variance = variance, log_likelihood = log_likelihood)
}

best <- optimize(
  function(process_sd) kalman_filter(process_sd)$log_likelihood,
  interval = c(0, 2), maximum = TRUE, tol = 1e-10
)
process_sd <- best$maximum
filtered <- kalman_filter(process_sd)

# A pass backwards lets each earlier year gain from the surveys that came after it.
smoothed <- filtered$level
for (i in (length(years) - 1):1) {
  weight <- filtered$variance[i] / (filtered$variance[i] + process_sd^2)
  smoothed[i] <- filtered$level[i] + weight * (smoothed[i + 1] - filtered$level[i])
}

cat(sprintf("The process standard deviation is %.5f.\n", process_sd))
fitted <- data.frame(year = years, biomass_t = round(exp(smoothed), 2))
write.csv(fitted, "fitted-biomass.csv", row.names = FALSE, quote = FALSE)
