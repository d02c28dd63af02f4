//! The words of a heading, and which of them may belong to a unit.

use crate::model::Unit;

/// Units that are also words or labels, as single letters are.
const DOUBTFUL: &str = "in min md mm mi ml mn ms us um nm dm nd ud gn kn rb cc cp yd second darcy";
/// Units that we cannot convert, or that only some columns take.
const FOREIGN: &str = "month months mo bara barg barsa barsg torr psf ppg mwc mh2o mmhg inhg kilopascal kilopascals \
    megapascal megapascals millibar ton tons kt kton mton megatonnes kilograms lb lbs lbm tpd tph tpy mtpa mtpy cfs cfd cfm \
    cms cmd cmh cumec cumecs cbm mgd mld kl acre acres afy boe boepd mcm mmcm bcm scm kbd mbd mmbd kft usft \
    kgs kgh kgd ls lsec lmin lph lpd kpaa kpag mpaa mpag dbar mws ksc ltr ltrs lit bd cuft \
    deg dega degs degree degrees rad radian radians ° º";
/// A word that starts or ends with one of these holds a unit: `MMscf`, `BWIPD`, `psig`, `m3d`.
const AFFIXES: &str = "bbl bbls stb stbd scf scfd mcf mcfd psi psia psig bpd bopd bwpd bfpd blpd bwipd bpm gpm \
    m3d m3pd m3day m3h m3hr m3min m3s m2d m2day m2s m³ sm3 rm3 nm3 e3m3 e6m3";
/// One of the first, perhaps a `p` for "per", and one of the second are a rate: `m3ph`, `mlmin`.
const AMOUNTS: [&str; 9] = ["m3", "m2", "ft3", "cuft", "kg", "ml", "cc", "gal", "ltr"];
pub const TIMES: &str = "s sec second min minute h hr hour d day a y yr year";
const JOINTS: &str = "per cubic cu square sq";
/// Names that are written together with their units: `timedays`.
const STEMS: [&str; 7] = ["rate", "flow", "pressure", "press", "bhp", "whp", "time"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Unit,
    /// A unit only in some company: the `A` of `Well A` is no year.
    Doubtful,
    /// Such as `per` and `cubic`.
    Joint,
    /// The digit of `m^3` or `s-1`.
    Power,
    Other,
}

pub struct Word<'a> {
    pub text: &'a str,
    pub lower: String,
    /// Of its first byte in the heading.
    pub start: usize,
    /// The signs between it and the word before.
    pub gap: &'a str,
    pub kind: Kind,
}

impl Word<'_> {
    /// Whether it is in a list of lower-case words that spaces part.
    pub fn is_in(&self, list: &str) -> bool {
        list.split(' ').any(|word| word == self.lower)
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_number(&self) -> bool {
        self.text.chars().all(char::is_numeric)
    }
}

pub fn words(heading: &str) -> Vec<Word<'_>> {
    let (mut words, mut rest) = (Vec::<Word>::new(), heading);
    let is_sign = |letter| "%°º".contains(letter);
    let is_letter = |letter: char| !is_sign(letter) && (letter.is_alphanumeric() || letter == '⁻');
    while let Some((skipped, first)) = rest.char_indices().find(|&(_, letter)| is_letter(letter) || is_sign(letter)) {
        let (gap, tail) = rest.split_at(skipped);
        let run = tail.find(|letter| !is_letter(letter)).unwrap_or(tail.len()).max(first.len_utf8());
        let text = first_word(&tail[..run]);
        let is_power = matches!(gap, "-" | "^" | "^-" | "**" | "**-") && text.len() == 1 && first.is_ascii_digit();
        let follows_unit = words.last().is_some_and(|last| last.kind != Kind::Other);
        let kind = if is_power && follows_unit { Kind::Power } else { kind(text) };
        words.push(Word { text, lower: text.to_lowercase(), start: heading.len() - tail.len(), gap, kind });
        rest = &tail[text.len()..];
    }
    words
}

/// Of letters that may be several words: `rateBpd`, `timedays`. The `Pa` of `kPa` is no word of its own.
fn first_word(run: &str) -> &str {
    let stem = STEMS.iter().find_map(|stem| {
        let (head, tail) = run.split_at_checked(stem.len())?;
        (head.eq_ignore_ascii_case(stem) && kind(tail) == Kind::Unit).then_some(head)
    });
    let mut pairs = run.char_indices().zip(run.char_indices().skip(1));
    let hump = pairs.find(|&((before, low), (_, high))| {
        low.is_lowercase()
            && high.is_uppercase()
            && !Unit::is_spelling(run[before..].trim_end_matches(char::is_numeric))
    });
    let is_whole = || Unit::is_spelling(run) || FOREIGN.split(' ').any(|unit| unit.eq_ignore_ascii_case(run));
    let humped = hump.filter(|_| !is_whole()).map(|(_, (end, _))| &run[..end]);
    stem.or(humped).unwrap_or(run)
}

fn kind(word: &str) -> Kind {
    if !word.contains(|letter: char| !letter.is_numeric()) {
        return Kind::Other;
    }
    let lower = word.to_lowercase();
    let is_in = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let stem = lower.trim_end_matches(|letter: char| letter.is_numeric() || letter == '⁻');
    let has_affix = AFFIXES.split(' ').any(|affix| lower.starts_with(affix) || lower.ends_with(affix))
        || ["kPa", "MPa", "mPa", "hPa", "GPa"].iter().any(|unit| word.ends_with(unit));
    let mut times = AMOUNTS.iter().filter_map(|amount| lower.strip_prefix(amount));
    let is_rate = times.any(|time| is_in(TIMES, time.strip_prefix('p').unwrap_or(time)));
    match &lower[stem.len()..] {
        _ if has_affix || is_rate || is_in(FOREIGN, &lower) || ["mD", "cP", "%"].contains(&word) => Kind::Unit,
        "" if is_in(JOINTS, stem) => Kind::Joint,
        _ if !Unit::is_spelling(stem) => Kind::Other,
        "" if stem.len() == 1 || is_in(DOUBTFUL, stem) => Kind::Doubtful,
        "" => Kind::Unit,
        "2" | "3" if is_in("m km dm cm mm ft", stem) => Kind::Unit,
        power if !power.is_ascii() => Kind::Unit,
        _ => Kind::Other,
    }
}
