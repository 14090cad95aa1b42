# Makes unequal_groups.csv, which is made up, and the results for it of afex 1.2.1 on R 4.2.2.
# Run `Rscript afex.R` in this folder.
suppressMessages(library(afex))
set.seed(1)
options(digits = 15)

people <- data.frame(
  volunteer = sprintf("P%02d", 1:17),
  group = rep(c("NH", "mild", "severe"), c(8, 5, 4)),
  site = c("x", "y", "y")[c(1:3, 1:3, 1:2, 1:3, 1:2, 1, 1:3)],
  skill = exp(rnorm(17, 0, 0.3))
)
d <- merge(people, expand.grid(
  method = c("A", "B", "C"), azimuth_deg = c(-45, 0, 60), visit = 1:2, stringsAsFactors = FALSE
))
gain <- c(A = 0.95, B = 0.8, C = 0.6)[d$method] - 0.15 * (d$group == "severe")
scatter <- c(A = 3, B = 5, C = 12)[d$method] * d$skill
d$response_deg <- round(pmin(90, pmax(-90, gain * d$azimuth_deg + rnorm(nrow(d), 0, scatter))), 2)
d$skill <- NULL
write.csv(d, "unequal_groups.csv", row.names = FALSE, quote = FALSE)
d$error <- abs(d$response_deg - d$azimuth_deg)

effects <- function(within, between) {
  fit <- suppressMessages(aov_ez(
    "volunteer", "error", d, within = within, between = between, fun_aggregate = mean, type = 3
  ))
  plain <- anova(fit, correction = "none", es = "ges")
  data.frame(
    within = paste(within[-1], collapse = " "), between = paste(between, collapse = " "),
    term = rownames(plain), f = plain$F, df1 = plain$`num Df`, df2 = plain$`den Df`,
    p = plain$`Pr(>F)`, p_gg = anova(fit, correction = "GG")$`Pr(>F)`, ges = plain$ges
  )
}
write.csv(suppressWarnings(rbind(
  effects("method", "group"),
  effects(c("method", "azimuth_deg"), NULL),
  effects(c("method", "azimuth_deg", "visit"), c("group", "site"))
)), "afex_effects.csv", row.names = FALSE, quote = FALSE)

means <- with(d, tapply(error, list(volunteer, method), mean))
paired <- t.test(means[, "A"], means[, "B"], paired = TRUE)
ranks <- wilcox.test(means[, "A"], means[, "B"], paired = TRUE)
welch <- t.test(rowMeans(means)[people$group == "mild"], rowMeans(means)[people$group == "NH"])
write.csv(data.frame(
  t = paired$statistic, p = paired$p.value,
  ci_low = paired$conf.int[1], ci_high = paired$conf.int[2],
  wilcoxon_v = ranks$statistic, wilcoxon_p = ranks$p.value,
  friedman_chi2 = friedman.test(means)$statistic, friedman_p = friedman.test(means)$p.value,
  welch_t = welch$statistic, welch_df = welch$parameter, welch_p = welch$p.value
), "afex_pairs.csv", row.names = FALSE, quote = FALSE)
