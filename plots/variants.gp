# Data: variants.csv
# Title: Variants. Time against the error achieved
# Caption: Time to plan and execute, with a point for each tolerance. Lower and further left is
# better. Apart from the methods and baselines, every variant changes one option of subdivision.

call "plots/panels.gp" "variants"
