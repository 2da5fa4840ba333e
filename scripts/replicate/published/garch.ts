// Chin, Lee, Isa and Poo, "The HARX-GJR-GARCH skewed-t multipower realized volatility modelling".

/** Tables 2 and 3. The return's coefficient is restated for the size of a fall, so its sign turns. */
export const ESTIMATES: Record<string, Record<string, Partial<Record<string, number>>>> = {
  'skew-t': {
    rv: {
      intercept: -1.237847,
      negativeReturn: 20.38824,
      daily: 0.115569,
      weekly: 0.521662,
      monthly: 0.239185,
      omega: 0.03566,
      alpha: 0.160797,
      gamma: -0.037417,
      beta: 0.780368,
      logSkew: 0.267734,
      shape: 14.025081,
      aic: 1.875761,
    },
    bv: {
      intercept: -0.801015,
      negativeReturn: 11.407904,
      daily: 0.287488,
      weekly: 0.676784,
      monthly: 0.246643,
      omega: 0.015005,
      alpha: 0.077164,
      gamma: -0.071589,
      beta: 0.895601,
      logSkew: 0.10243,
      shape: 12.402808,
      aic: 1.39789,
    },
  },
  normal: {
    rv: {
      intercept: -1.404214,
      negativeReturn: 20.996265,
      daily: 0.13188,
      weekly: 0.48489,
      monthly: 0.24131,
      omega: 0.024759,
      alpha: 0.107518,
      gamma: 0.011312,
      beta: 0.834785,
      aic: 1.937123,
    },
    bv: {
      intercept: -0.924779,
      negativeReturn: 11.845286,
      daily: 0.288744,
      weekly: 0.63978,
      monthly: 0.270983,
      omega: 0.013406,
      alpha: 0.065717,
      gamma: -0.060505,
      beta: 0.908179,
      aic: 1.414698,
    },
  },
};

/** Table 4, by the measure that stands for the truth: the losses of the rv, bv, tv and qv models. */
export const LOSSES = {
  mse: {
    rv: [0.4743, 0.64908, 0.70417, 0.75028],
    bv: [0.45173, 0.37223, 0.37337, 0.38664],
    tv: [0.49255, 0.34551, 0.32659, 0.33034],
    qv: [0.5428, 0.37056, 0.34552, 0.34568],
  },
  mae: {
    rv: [0.5295, 0.64381, 0.66754, 0.69297],
    bv: [0.54231, 0.48244, 0.47401, 0.48342],
    tv: [0.58042, 0.46486, 0.449, 0.45441],
    qv: [0.6135, 0.48887, 0.46648, 0.46526],
  },
  hmse: {
    rv: [0.00466, 0.00591, 0.00629, 0.00666],
    bv: [0.00443, 0.00339, 0.00333, 0.00342],
    tv: [0.00481, 0.00315, 0.00291, 0.00292],
    qv: [0.0053, 0.00338, 0.00308, 0.00306],
  },
  hmae: {
    rv: [0.05243, 0.06143, 0.06308, 0.0652],
    bv: [0.05353, 0.04597, 0.0447, 0.04541],
    tv: [0.05722, 0.04425, 0.0423, 0.04265],
    qv: [0.0605, 0.04656, 0.04396, 0.04366],
  },
};
