//! Units that stand in a heading without brackets: `rate bbl/day`, `x_ft`, `Time, min`, `q in m3 per day`.

use super::words::{Kind, TIMES, Word, words};
use crate::model::{Dimension, Unit};

/// After one of the first words, one of the second is a unit and no label.
const COMPANY: [(&str, &str); 2] = [
    (
        "x y z x0 y0 z0 x1 y1 z1 x2 y2 z2 startx starty endx endy xstart ystart xend yend utmx utmy xutme yutmn easting \
         northing east north elevation height depth dept md mdepth mdrkb mdkb tvd tvdss top base bottom radius length \
         distance aperture width thickness displacement head level drawdown",
        "m mm dm um nm in mi yd",
    ),
    ("time t elapsed", "s h d a y m min mn ms us second"),
];
/// Doubtful words that start a unit if a time follows: `l_s`.
const AMOUNTS: &str = "l ml cc rb m mm t";
/// Right before a unit, these change its size.
const PREFIXES: &str = "k m mm e3 e6 000 kilo mega milli micro imp imperial uk std standard normal";
/// No unit has more words.
const LONGEST: usize = 8;

/// The name, and the unit that ends the heading. A heading that is only a unit is its own name.
pub fn split(heading: &str) -> Option<(&str, &str)> {
    let words = words(heading);
    let run = words.iter().rev().take(LONGEST).take_while(|word| word.kind != Kind::Other).count();
    let mut first = (words.len() - run..words.len()).find(|&index| starts_unit(&words, index, words.len()))?;
    if first > 1 && words[first - 1].text == "1" && words[first].gap == "/" {
        first -= 1;
    }
    let named = first - usize::from(first > 1 && words[first - 1].is_in("in"));
    let unit = &heading[words[first].start..];
    let unit = if unit.contains('(') { unit } else { &heading[words[first].start..words.last()?.end()] };
    let name = heading[..words[named].start].trim_end_matches(|last: char| !last.is_alphanumeric() && last != ')');
    Some((if name.is_empty() { heading } else { name }, unit))
}

/// Whether the words from `index` to `end`, which may all belong to a unit, are one.
fn starts_unit(words: &[Word], index: usize, end: usize) -> bool {
    let (before, word, next) = (&words[..index], &words[index], words[..end].get(index + 1));
    match (word.kind, next) {
        // `FT-1` is a well.
        (Kind::Unit, next) => index > 0 || next.is_none_or(|next| next.kind != Kind::Power || next.gap != "-"),
        (Kind::Joint, next) => next.is_some(),
        // A first `t` is the time.
        (Kind::Doubtful, Some(_)) if index == 0 && word.is_in("t") => false,
        (Kind::Doubtful, Some(next)) => {
            let divides = next.gap.contains('/') || next.is_in("per");
            word.is_in(AMOUNTS) && (divides || next.is_in(TIMES) || next.gap == "^")
                || word.is_in("n kn mn gn g") && divides && next.kind != Kind::Doubtful
        }
        (Kind::Doubtful, None) => {
            let is_set_off = index > 0 && word.gap.contains(',') || index > 1 && before[index - 1].is_in("in");
            is_set_off && word.text == word.lower
                || word.text != "A"
                    && COMPANY.iter().any(|(names, units)| word.is_in(units) && before.iter().any(|it| it.is_in(names)))
        }
        _ => false,
    }
}

/// The first word of a name that may be, or belong to, a unit of a `wanted` quantity.
pub fn stray(name: &str, wanted: Dimension) -> Option<&str> {
    let words = words(name);
    if let [label, number] = &words[..]
        && let Ok(Unit { dimension, .. }) = Unit::parse_any_case(label.text)
        && number.is_number()
        && dimension != wanted
        && [Dimension::LENGTH, Dimension::TIME, Dimension::PRESSURE].contains(&dimension)
    {
        return None;
    }
    let quotient = words.array_windows().find(|[above, below]| {
        let divides =
            below.gap.contains('/') && !below.is_number() && (!above.is_number() || below.text == below.lower)
                || above.is_in("per");
        divides && (below.is_in(TIMES) || above.is_in(AMOUNTS))
    });
    let alone = words.iter().find(|word| word.kind == Kind::Unit).map(|word| word.text);
    quotient.map(|[above, below]| &name[above.start..below.end()]).or(alone).or_else(|| multiplier(name, false))
}

/// A word such as `thousand` or `x1000`. If a bare unit follows the name, also a last word such as `k` or `1000`.
pub fn multiplier(name: &str, before_unit: bool) -> Option<&str> {
    let words = words(name);
    let is_tens = |digits: &str, least| {
        digits.strip_prefix('1').is_some_and(|zeros| zeros.len() >= least && zeros.bytes().all(|digit| digit == b'0'))
    };
    let scales = |word: &&Word| {
        word.is_in("thousand thousands million millions 000s 1000s 1e3 1e6 10³ 10⁶")
            || word.lower.strip_prefix('x').is_some_and(|digits| is_tens(digits, 2) || digits.starts_with("1e"))
            || is_tens(word.text, 1) && (word.gap.contains(['*', '×']) || name[word.end()..].starts_with('^'))
    };
    let last = words.last().filter(|last| before_unit && (last.is_in(PREFIXES) || is_tens(last.text, 3)));
    // As in `1e-3`, `0.001`, `10-3` and `E-3`.
    let is_factor = |part: &&str| {
        let part = part.to_lowercase().replace("10-", "1e-").replace("10⁻³", "1e-3");
        let factor = part.parse().or_else(|_| format!("1{part}").parse()).map_or(0.5, f64::log10);
        (part.contains("e-") || part.starts_with("1e") || part.starts_with("0."))
            && (factor - factor.round()).abs() < 1e-9
    };
    let factor = name.rsplit([' ', '_', '(']).next().filter(is_factor);
    words.iter().find(scales).or(last).map(|word| word.text).or(factor)
}

/// The units of the `wanted` dimension anywhere in a text. Standard volumes and gauge pressures count as plain ones.
pub fn mentioned(text: &str, wanted: Dimension) -> Vec<(&str, Unit)> {
    let (words, mut found, mut index) = (words(text), Vec::new(), 0);
    while index < words.len() {
        let run = words[index..].iter().take(LONGEST).take_while(|word| word.kind != Kind::Other).count();
        let unit_to = |end: usize| {
            let spelled = &text[words[index].start..words[end - 1].end()];
            let is_unit = words[index].kind == Kind::Unit || starts_unit(&words, index, end);
            let unit = is_unit.then(|| read(&plain(spelled), wanted).ok())??;
            (unit.dimension == wanted).then_some((end, (spelled, unit)))
        };
        let (end, unit) = (index + 1..=index + run).rev().find_map(unit_to).unzip();
        found.extend(unit);
        index = end.unwrap_or(index + 1);
    }
    found
}

fn plain(unit: &str) -> String {
    let kin = [
        ("stb", "bbl"),
        ("sm3 rm3 nm3 sm³ rm³ nm³", "m3"),
        ("bopd bwpd bfpd blpd bwipd stbd", "bpd"),
        ("psia psig", "psi"),
        ("bara barg barsa", "bar"),
    ];
    let replace = |unit: String, word: &Word| match kin.iter().find(|(others, _)| word.is_in(others)) {
        Some((_, plain)) => unit.replace(word.text, plain),
        None => unit,
    };
    words(unit).iter().fold(unit.to_owned(), replace)
}

/// A unit in any letter case, perhaps in words. `m3_day` is `m3/day` if only that has the `wanted` dimension.
pub fn read(text: &str, wanted: Dimension) -> Result<Unit, String> {
    let fits = |unit: &Unit| unit.dimension == wanted;
    let parse = |text: &str| Unit::parse(text).ok().filter(fits).map_or_else(|| Unit::parse_any_case(text), Ok);
    let (mut spelled, mut power) = (String::new(), "");
    for word in text.split([' ', '_']).filter(|word| !word.is_empty()) {
        match word.to_lowercase().as_str() {
            "per" => spelled.push('/'),
            "cubic" | "cu" => power = "3",
            "square" | "sq" => power = "2",
            _ => {
                let (above, below) = word.split_at(word.find('/').unwrap_or(word.len()));
                spelled.extend([" ", above, std::mem::take(&mut power), below]);
            }
        }
    }
    spelled.push_str(power);
    let factors: Vec<_> = spelled.split([' ', '.', '-']).filter(|factor| !factor.is_empty()).collect();
    // The `A` and the `D` of `m3_A` and `m3_D` may be wells.
    let is_label = |factor: &&str| {
        factor.eq_ignore_ascii_case("a")
            || matches!(factor.as_bytes(), [b'A'..=b'Z']) && text.contains(char::is_lowercase)
            || factor.starts_with(char::is_numeric)
    };
    let quotients = (1..factors.len().min(LONGEST))
        .filter(|&above| !spelled.contains('/') && !factors[above..].iter().any(is_label))
        .map(|above| format!("{}/{}", factors[..above].join(" "), factors[above..].join("/")));
    let as_spelled = parse(&spelled);
    let fitting = as_spelled.clone().into_iter().chain(quotients.filter_map(|text| parse(&text).ok())).find(fits);
    fitting.map_or(as_spelled, Ok)
}
