from ..system import System

_VARIABLES = "\n".join(f'{name} := Indeterminate(Rationals, "{name}");;' for name in "xyz")

SYSTEM = System(
    name="gap",
    command=["gap", "-q", "-b", "-T"],
    seconds=120,
    definition="{name} := {value}",
    ends=(";", ";;"),
    ditto="last",
    prompt="gap> ",
    line_breaks=(" +\n  ", "\n  + "),
    marker='Print("@@\\n");',
    reset='Unbind(v); Print("NEXT CASE");',
    probe='if not IsBound(v) then v := {value}; fi; Print("#", Value(v*x^0, [x, y, z], [{x}, {y}, {z}]), "#\\n");',
    error=r"Error|Syntax",
    grammar={
        "Ring": [_VARIABLES, _VARIABLES.replace("Indeterminate", "X")],
        "UnsupportedRing": [_VARIABLES.replace("Rationals", "GF(7)")],
        "Comment": ["# a note", "# x + 1;"],
        "Remark": ["# - 1"],
        "Function": ["F := t -> t^2 - <Entry>", "F := t -> t*<Var> + 1"],
        "Application": ["F(<Entry>)"],
        "Rows": ["[[<Entry>, <Entry>], [<Entry>, y]]", "List([1..2], i -> List([1..2], j -> <OfIJ>))"],
        "Matrix": ["<Named>", "<Named>*<Named>", "TransposedMat(<Named>) + <Entry>", "<Named>^2"]
        + ["x*IdentityMat(2) - <Named>"],
        "Call": ["Resultant(<InX>, <InX>, x)", "Discriminant(<InX>, x)", "Derivative((<InX>)^2, <Var>)"]
        + ["DeterminantMat(<Matrix>)", "TraceMat(<Matrix>)", "<Named>[1][2]", "Value(<InX>, [x], [z + 1])"]
        + ["Sum([1..<Small>], k -> <OfK>)", "Product([0..2], k -> <OfK>)", "Binomial(<Digit>, 2)"]
        + ["KroneckerProduct(<Named>, <Named>)[2][3]"],
        "Question": ["{value}", "p := {value}", "Display({value})"],
        "Gcd": ["Gcd((x + <Digit>)*(x + 1), (x + <Digit>)*(x^2 - 1))"],
        "Quirk": ["(-7 mod 3)", "(2*7 mod 4)", "QuoInt(-7, 2)", "([x, y]*[z, 1])", "Sum([3..1], k -> x)"],
        "Unsupported": ["E(4)", "Sqrt(2)", "Fibonacci(5)", "Degree(x^2)"],
    },
)
