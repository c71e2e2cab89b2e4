"""The scale that keeps the numbers of an asymptote small, against a plain search."""

from itertools import combinations
from math import gcd, prod
from random import Random

import pytest
from checks import seeds
from sage.all import ZZ

from sage_gasym.coefficients.algebraic.scales import _coprime_base, best_exponent


@pytest.mark.parametrize("seed", seeds(5))
def test_best_exponent_is_the_greatest_with_the_least_sum(seed):
    random = Random(seed)
    for _ in range(100):
        exponents = random.choices([-3, -1, 1, 2, 3, 5], k=random.randint(1, 5))
        orders = [(j, random.randint(-20, 20)) for j in exponents]
        sums = {k: sum(abs(v + k * j) for j, v in orders) for k in range(25, -26, -1)}
        assert best_exponent(orders) == min(sums, key=sums.get)


@pytest.mark.parametrize("seed", seeds(5))
def test_each_number_is_a_product_of_its_coprime_base(seed):
    random = Random(seed)
    for _ in range(50):
        numbers = [prod(random.choices([1, 2, 4, 6, 15, 35, 49], k=4)) for _ in range(4)]
        base = [*map(ZZ, _coprime_base(numbers))]
        assert all(gcd(a, b) == 1 for a, b in combinations(base, 2))
        assert not any(b.is_perfect_power() for b in base)
        assert numbers == [prod(b ** ZZ(n).valuation(b) for b in base) for n in numbers]
