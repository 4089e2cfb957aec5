from math import log

import numpy as np
import pytest
from scipy.stats import chi2_contingency

from crossnym.kernels.association import associate

TABLE = np.array([[8, 2], [12, 78]])


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("log-odds", log(8.5 * 78.5 / (2.5 * 12.5))),
        ("pmi", log(4)),
        ("chi-square", chi2_contingency(TABLE, correction=False).statistic),
        ("log-likelihood", chi2_contingency(TABLE, correction=False, lambda_="log-likelihood").statistic / 2),
    ],
)
def test_measures_of_one_contingency_table(measure, expected):
    assert associate(measure, np.array([8]), np.array([10]), np.array([20]), 100) == pytest.approx([expected])
