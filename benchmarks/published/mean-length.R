# The mean length of the plaice catch in each year, over all categories, from the 260 mm class up.
# Reads plaice_lengths.RData, and writes lengths.csv.

load("plaice_lengths.RData")
caught <- ple7e_length[ple7e_length$length >= 260, ]
mean_mm <- sapply(split(caught, caught$year), function(rows) weighted.mean(rows$length, rows$numbers))
lengths <- data.frame(year = names(mean_mm), mean_length = mean_mm / 10)  # the rule takes cm
write.csv(lengths, "lengths.csv", row.names = FALSE, quote = FALSE)
