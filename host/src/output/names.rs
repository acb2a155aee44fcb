//! Names that are valid, and mean nothing else, in each target system.

use rustc_hash::FxHashSet;

use super::Format;

const MAPLE: &str = "Catalan D Digits FAIL I O Order Pi and assuming break by catch description do done elif else end error \
    export false fi finally for from gamma global if implies in infinity intersect local minus mod module next not od \
    option options or proc quit read return save stop subset then to true try undefined union until use uses while xor";

/// Python's keywords, and the constants and Greek letters that SymPy's `sympify` reads as its own.
const PYTHON: &str = "E False I N None O Q Rational S True and as assert async await beta break class continue def del elif \
    else except finally for from gamma global if import in is lambda nan nonlocal not oo or pass pi raise return try \
    while with yield zeta zoo";

const SINGULAR: &str = "ASSUME ERROR GCD IN LIB NF RETURN TRACE alias align and apply attrib bareiss basering betti bigint bigintmat \
    bracket branchTo break breakpoint char char_series charstr chinrem cleardenom close coef coeffs continue \
    contract convhull cring dbprint def defined deg degBound degree delete denominator det diff dim div division \
    dump echo eliminate else envelope eval example execute exit export exportto extgcd facstd factmodd factorize \
    farey fetch fglm fglmquot find finduni for forif freemodule fres frwalk gcd gen getdump help highcorner hilb \
    homog hres ideal if imap impart importfrom indepSet insert int interpolation interred intersect intmat intvec \
    jacob janet jet kbase keepring kernel kill killattrib koszul kres laguerre lead leadcoef leadexp leadmonom lift \
    liftstd link list listvar load lres ludecomp luinverse lusolve map matrix maxideal memory minbase minor minpoly \
    minres mod module modulo monitor monomial mpresmat mres mstd mult multBound multiplicity nameof names nc_algebra \
    ncalgebra ncols newline newstruct noether not npars nres nrows number numerator nvars open oppose opposite \
    option or ord ordstr package pagewidth par parameter pardeg parstr pause poly polyBucket preimage prime \
    primefactors print printlevel proc prune pyobject qhweight qrds qring quit quote quotient random rank read \
    reduce regularity repart reservedName reservedNameList resolution restart resultant return rightstd ring \
    ring_list ringlist rtimer rvar sba setring short simplex simplify size slimgb smatrix sortvec sqrfree sres \
    status std string subst system syz tensor test timer trace transpose twostd type typeof univariate uressolve \
    vandermonde var variables varstr vdim vector verbose voice waitall waitfirst wedge weight while whileif write";

/// The names as `format` writes them. They stay distinct.
pub(super) fn for_format(names: &[String], format: Format) -> Vec<String> {
    let mut taken: FxHashSet<_> = names.iter().filter(|name| is_valid(name, format)).cloned().collect();
    let rename = |name: &String| {
        if is_valid(name, format) {
            return name.clone();
        }
        let plain = plain_name(name, format);
        let mut candidates =
            std::iter::once(plain.clone()).chain((1..).map(|count| format!("v{plain}{}", "v".repeat(count - 1))));
        candidates.find(|candidate| is_valid(candidate, format) && taken.insert(candidate.clone())).unwrap_or(plain)
    };
    names.iter().map(rename).collect()
}

fn is_valid(name: &str, format: Format) -> bool {
    let (word, indices) = name.split_at(name.find(['[', '(', '{']).unwrap_or(name.len()));
    let listed = |list: &str| list.split(' ').any(|reserved| reserved == word);
    let ascii = word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    match format {
        Format::Text | Format::Json => true,
        Format::Maple => ascii && !indices.contains(['(', '{']) && !listed(MAPLE),
        Format::Python => {
            word.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
                && indices.is_empty()
                && !listed(PYTHON)
        }
        Format::Singular => ascii && !indices.contains(['[', '{']) && !listed(SINGULAR),
        Format::Mathematica => {
            // Every built-in name is a capitalised word, or one of a few capitals.
            let built_in = word.starts_with(|c: char| c.is_ascii_uppercase())
                && (word.contains(|c: char| c.is_ascii_lowercase()) || listed("C D E I K N O"));
            word.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit()) && !indices.contains(['(', '{']) && !built_in
        }
    }
}

/// The name in ASCII letters and digits, with its parts joined as the format allows.
fn plain_name(name: &str, format: Format) -> String {
    let spell = |c: char| match c {
        '₀'..='₉' => (u32::from(c) - u32::from('₀')).to_string(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("u{:x}", u32::from(c)),
    };
    let parts = name.split(|c: char| c.is_ascii_punctuation() || c == ' ').filter(|part| !part.is_empty());
    let parts: Vec<String> = parts.map(|part| part.chars().map(spell).collect()).collect();
    let joined = parts.join(if format == Format::Mathematica { "x" } else { "_" });
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) { joined } else { format!("v{joined}") }
}
