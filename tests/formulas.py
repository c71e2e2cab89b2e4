"""Seeded formulas, each with its own evaluation in mpmath, and checks of an answer against that."""

import mpmath
from mpmath import mp, mpf
from sage.all import SR, oo


class NoValue(Exception):
    """A part is not real, or is too large to evaluate."""


def bounded(function, bound):
    def guarded(u):
        if abs(u) > bound:
            raise OverflowError
        return function(u)

    return guarded


def real_root(u):
    return mpmath.sign(u) * mpmath.cbrt(abs(u))


ELEMENTARY = {
    "exp({})": bounded(mpmath.exp, 1e300),
    "2^({})": bounded(lambda u: 2**u, 1e300),
    "log({})": mpmath.log,
    "sqrt({})": mpmath.sqrt,
    "({})^(1/3)": real_root,
    "abs({})": abs,
    "1/({})": lambda u: 1 / u,
    "({})^2": lambda u: u**2,
    **{
        f"{name}({{}})": getattr(mpmath, name)
        for name in "atan asin acos asinh acosh atanh".split()
    },
    **{
        f"{name}({{}})": bounded(getattr(mpmath, name), 1e150)
        for name in "sin cos tan cot sec sinh cosh tanh coth".split()
    },
}
WAVES = "sin(", "cos(", "tan(", "cot(", "sec("
SPECIAL = {
    "floor({})": bounded(mpmath.floor, 1e150),
    "ceil({})": bounded(mpmath.ceil, 1e150),
    "frac({})": bounded(mpmath.frac, 1e150),
    "sgn({})": mpmath.sign,
    "max({}, 1)": lambda u: max(u, 1),
    **{
        text: bounded(function, 1e40)
        for text, function in {
            "gamma({})": mpmath.gamma,
            "factorial({})": mpmath.factorial,
            "log_gamma({})": mpmath.loggamma,
            "psi({})": mpmath.digamma,
            "erf({})": mpmath.erf,
            "erfc({})": mpmath.erfc,
            "erfi({})": mpmath.erfi,
            "Si({})": mpmath.si,
            "Ci({})": mpmath.ci,
            "Ei({})": mpmath.ei,
            "li({})": lambda u: mpmath.li(u) if u >= 0 else mpmath.mpc(0, 1),
            "fresnel_sin({})": mpmath.fresnels,
            "fresnel_cos({})": mpmath.fresnelc,
            "airy_ai({})": mpmath.airyai,
            "airy_bi({})": mpmath.airybi,
            "bessel_J(1, {})": lambda u: mpmath.besselj(1, u),
            "bessel_Y(0, {})": lambda u: mpmath.bessely(0, u),
            "bessel_I(0, {})": lambda u: mpmath.besseli(0, u),
            "bessel_K(1, {})": lambda u: mpmath.besselk(1, u),
            "lambert_w({})": mpmath.lambertw,
            "lambert_w(-1, {})": lambda u: mpmath.lambertw(u, -1),
        }.items()
    },
}
INNER = {
    "x": lambda x: x,
    "2*x": lambda x: 2 * x,
    "x - 1": lambda x: x - 1,
    "-x": lambda x: -x,
    "1/x": lambda x: 1 / x,
    "x^2": lambda x: x**2,
    "4 - x^2": lambda x: 4 - x**2,
    "x^2 + 1": lambda x: x**2 + 1,
    "x/(x + 2)": lambda x: x / (x + 2),
    "2/x": lambda x: 2 / x,
}
JOINS = {
    "{} + {}": lambda a, b: a + b,
    "{} - ({})": lambda a, b: a - b,
    "({})*({})": lambda a, b: a * b,
    "({})/({})": lambda a, b: a / b,
}


def power_formula(random):
    """Return a function with a variable base and exponent, or with exponentials of several bases."""

    def operand():
        if random.random() < 0.5:
            return formula(random, random.choice([0, 0, 1]), 0.1)
        (a, b), sign = random.sample([2, 3, 5], 2), random.choice([1, 1, -1])
        text, inner = random.choice([("x", INNER["x"]), *INNER.items()][:6])
        power = bounded(lambda u: a**u + sign * b**u, 1e300)
        return f"{a}^({text}) + {sign}*{b}^({text})", lambda x: power(inner(x))

    (u, f), (v, g) = operand(), operand()
    if random.random() < 0.3:
        return f"({u})/({v})", lambda x: f(x) / g(x)

    def power(x):
        if (base := f(x)) <= 0:
            raise NoValue
        return bounded(mpmath.exp, 1e300)(g(x) * mpmath.log(base))

    return f"({u})^({v})", power


def constant_base_formula(random):
    """Return the text of a function that holds a power of the constant ``a``."""
    power = f"a^({random.choice(['x', '-x', '2*x', '1/x', 'x - 1', 'x^2'])})"
    shapes = "1/(P + 1)", "P/(P - 1)", "x + P", "x*P", "(P - 2)/(P + 3)", "log(1 + P)", "atan(P)"
    return random.choice(shapes).replace("P", power)


def polynomial_formula(random):
    """Return a function of random polynomials, whose roots have a long formula or none."""

    def polynomial(most):
        numbers = [random.choice([1, 1, 2, -1])]
        numbers += [random.choice([0, 0, 1, -1, 2, -3]) for _ in range(random.randint(1, most))]
        text = " + ".join(f"({c})*x^{k}" for k, c in enumerate(reversed(numbers)) if c)
        return text, lambda x: mpmath.polyval(numbers, x)

    (u, f), (v, g) = polynomial(3), polynomial(6)
    shape = random.randrange(3)
    if shape == 0:
        top, above = applied(random.choice(list(ELEMENTARY.items())), u, f)
        return f"({top})/({v})", lambda x: above(x) / g(x)
    if shape == 1:
        bottom, below = applied(random.choice(list(ELEMENTARY.items())), v, g)
        return f"({u})/({bottom})", lambda x: f(x) / below(x)
    return applied(random.choice(list(ELEMENTARY.items())), f"({u})/({v})", lambda x: f(x) / g(x))


def formula(random, depth, special=0.25):
    """Return the text of a function with that many calls, and the function as a calculus book reads it."""
    if not depth:
        return random.choice(list(INNER.items()))
    if random.random() < 0.3:
        share = random.randint(0, depth - 1)
        (a, f), (b, g) = formula(random, depth - share, special), formula(random, share, special)
        if random.random() < 0.5:
            a, f, b, g = b, g, a, f
        text, join = random.choice(list(JOINS.items()))
        return text.format(a, b), lambda x: join(f(x), g(x))
    call = random.choice(list((SPECIAL if random.random() < special else ELEMENTARY).items()))
    return applied(call, *formula(random, depth - 1, special))


def tame_formula(random, depth):
    """Return a formula as :func:`formula` does, with no wave: it has finitely many zeros."""
    if not depth:
        return random.choice(list(INNER.items()))
    if random.random() < 0.5:
        share = random.randint(0, depth - 1)
        sides = [tame_formula(random, depth - share), tame_formula(random, share)]
        random.shuffle(sides)
        ((a, f), (b, g)), (text, join) = sides, random.choice(list(JOINS.items()))
        return text.format(a, b), lambda x: join(f(x), g(x))
    calls = [call for call in ELEMENTARY.items() if call[0][:4] not in WAVES]
    text, outer = random.choice(calls)
    # Further out it rounds to 1, where an inverse wave would get a value that it does not have.
    outer = bounded(outer, 80) if text.startswith("coth") else outer
    return applied((text, outer), *tame_formula(random, depth - 1))


def applied(call, inside, inner):
    text, outer = call

    def composed(x):
        value = outer(inner(x))
        if mpmath.im(value) or not mpmath.isfinite(value):
            raise NoValue
        return mpf(mpmath.re(value))

    return text.format(inside), composed


def value(function, x):
    try:
        return function(x)
    except (NoValue, OverflowError, ZeroDivisionError, ValueError, mpmath.libmp.NoConvergence):
        return None


def number(c):
    return mpf(str(SR(c).n(mp.prec).real()))


def is_unbounded_at(function, c):
    """Return whether the values next to a point grow on some side, however slowly."""
    for side in 1, -1:
        steps = [value(function, c + side * mpf(7) ** -k) for k in (0.5, 1, 2, 3, 5, 10, 30, 90)]
        sizes = [abs(v) for v in steps if v is not None]
        if len(sizes) > 1 and (
            sizes[-1] > min(1e8, sizes[-2] + 0.01) or sizes[-1] > 1e6 * sizes[-2] > 0
        ):
            return True
    return False


def approaches(function, asymptote, sign):
    """Return whether the graph comes near a curve far out; ``None`` if it cannot be evaluated there."""
    p, q = (
        [number(c) for c in reversed(part.list())] or [0] for part in asymptote.parametrization()
    )
    gaps = []
    for size in 3, 7, 30, 300, 10**6, 10**20, 10**38:
        options = []
        for t in (
            s * mpf(size + k * 0.83) ** (mpf(1) / max(len(p) - 1, 1))
            for s in (1, -1)
            for k in range(8)
        ):
            x = mpmath.polyval(p, t)
            if x * sign > 0 and (y := value(function, x)) is not None:
                slope = (
                    mpmath.polyval(q, t, derivative=True)[1]
                    / mpmath.polyval(p, t, derivative=True)[1]
                )
                options.append(abs(y - mpmath.polyval(q, t)) / mpmath.hypot(1, slope))
        gaps += [min(options)] if options else []
    if len(gaps) < 3:
        return None
    # Furthest out, rounding can carry an argument across a jump.
    return gaps[-1] < 1e-3 or gaps[-1] < 0.95 * max(gaps[-3:]) or min(gaps[2:] or gaps) < 1e-20


def scanned_poles(function):
    """Yield points at which the function passes through infinity or has a huge peak."""
    grid = [mpf(k) / 16 + mpf("0.0123") for k in range(-130, 130)]
    with mp.workdps(30):
        sizes = [None if (v := value(function, x)) is None else abs(v) for x in grid]
    for i in range(1, len(grid) - 1):
        if (
            None not in sizes[i - 1 : i + 2]
            and sizes[i - 1] < sizes[i] > sizes[i + 1]
            and sizes[i] > 3
        ):
            low, high, peaks = grid[i - 1], grid[i + 1], []
            with mp.workdps(60):
                for _ in range(70):
                    points = mpmath.linspace(low, high, 5)
                    values = [abs(value(function, x) or 0) for x in points]
                    best = max(range(1, 4), key=values.__getitem__)
                    low, high = points[best - 1], points[best + 1]
                    peaks.append(values[best])
                    if len(peaks) == 16 and peaks[-1] < 1.01 * peaks[9]:
                        break
            # The edge of an overflow is no pole.
            is_seen = all(value(function, low + step) is not None for step in (-1e-9, 1e-9))
            if len(peaks) == 70 and max(peaks[-8:]) > 1e3 * max(peaks[:40]) and is_seen:
                yield low


def is_member(S, pole):
    """Search the formula of a sequence of vertical lines: index by index, and further out by halving."""
    formula = S.equations()[0].rhs()
    (k,) = formula.variables()

    def gap(n):
        return number(formula.subs({k: n})) - pole if n in S.indices() else mpmath.nan

    candidates = list(range(-20, 21))
    for low, high in (20, 10**40), (-20, -(10**40)):
        while abs(high - low) > 1 and (size := abs(high) // abs(low)):
            middle = (low + high) // 2 if size < 4 else 2 * low
            low, high = (middle, high) if gap(low) * gap(middle) > 0 else (low, middle)
        candidates += [low, high]
    return any(abs(gap(n)) < 1e-12 for n in candidates)


def is_no_curve(function):
    """Return whether a function has at most one value, so that Sage may cancel its variable."""
    values = [v for k in range(-9, 9) if (v := value(function, k + mpf("0.37"))) is not None]
    return not values or max(values) - min(values) < 1e-10


def assert_agrees(A, function):
    """No listed asymptote is false, and an answer with nothing open lacks none that a scan finds."""
    with mp.workdps(200):
        members = [
            *A,
            *(S(k) for S in A.sequences() for k, _ in zip(S.indices(), range(3), strict=False)),
        ]
        verticals = [
            number(p[0]) for a in members for p in a.parametrization()[:1] if p.degree() < 1
        ]
        for c in verticals[:12]:
            assert is_unbounded_at(function, c), f"no pole at {mpmath.nstr(c)}"
        for branch in A.branches():
            if branch.parameter() in (oo, -oo):
                sign = 1 if branch.parameter() == oo else -1
                assert approaches(function, branch.asymptote(), sign) is not False, branch
        if A.unresolved() or "Incomplete" in str(A):
            return
        for pole in scanned_poles(function):
            assert any(abs(c - pole) < 1e-12 for c in verticals) or any(
                is_member(S, pole) for S in A.sequences()
            ), f"the pole at {mpmath.nstr(pole)} is missing"
        for sign, end in (1, oo), (-1, -oo):
            far = [value(function, sign * mpf(10) ** e * mpmath.catalan) for e in range(25, 40)]
            if (
                None not in far
                and value(function, sign * mpf("12.3")) is not None  # rounding can make it real
                and not A.sequences()
                and max(far) - min(far) < 1e-25
                and abs(far[0]) < 1e6
            ):
                levels = [a.parametrization()[1] for a in A]
                assert any(p.degree() < 1 and abs(number(p[0]) - far[0]) < 1e-20 for p in levels), (
                    f"a limit at {end} is missing"
                )
