# Draws this run's figures. In this folder: gnuplot figures.gp
centrality = 'general'; unit = 'baseline-pivots'; threads = 2; repetitions = 5
estimators = 3; budgets = 6; array Budget[budgets]
Budget[1] = 32
Budget[2] = 64
Budget[3] = 128
Budget[4] = 256
Budget[5] = 512
Budget[6] = 1024
array Name[estimators]
array Style[estimators]
array Kernel[estimators]
array SummaryRow[estimators]
array LevelRow[estimators]
array Levels[estimators]
Style[1] = 1; Name[1] = "brandes"
Style[2] = 2; Name[2] = "linear"
Style[3] = 4; Name[3] = "bisection-sampling"

dataset = "actor"
prefix = 'actor'
Kernel[1] = 'avx512'; SummaryRow[1] = 0; LevelRow[1] = 0; Levels[1] = 12
Kernel[2] = 'avx512'; SummaryRow[2] = 6; LevelRow[2] = 36; Levels[2] = 12
Kernel[3] = 'avx512'; SummaryRow[3] = 12; LevelRow[3] = 72; Levels[3] = 12
quantity = 'euclidean'; axis = 'Euclidean distance'; load 'plots/measure.gp'
quantity = 'inversions'; axis = 'Inversions'; load 'plots/measure.gp'
quantity = 'rank_error'; axis = 'Rank error (geometric mean)'; load 'plots/measure.gp'
quantity = 'relative_error'; axis = 'Relative error (geometric mean)'; load 'plots/measure.gp'
quantity = 'false_zeros'; axis = 'False zeros'; load 'plots/measure.gp'
quantity = 'mean_error'; axis = 'Mean absolute error'; load 'plots/measure.gp'
quantity = 'max_error'; axis = 'Largest absolute error'; load 'plots/measure.gp'
quantity = 'top_overlap'; axis = 'Overlap of the top 1%'; load 'plots/measure.gp'
quantity = 'rank_ratio'; axis = 'Estimated rank / exact rank'; load 'plots/levels.gp'
quantity = 'rank_error'; axis = 'Relative rank error'; load 'plots/levels.gp'
quantity = 'value_ratio'; axis = 'Estimated score / exact score'; load 'plots/levels.gp'
