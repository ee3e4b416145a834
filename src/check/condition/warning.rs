//! Finds the parts of a condition that no valid record can meet, such as `001c is M`.
//!
//! Such a test finds faulty records, and deserves only a note. Turned round, as `001c is not M`, it
//! is true of every valid record, so a recipe would change the very records that it was meant to
//! spare. That is a mistake, provided that the format is sure of the fact.

use super::Condition;
use super::mention::{Aspect, Mention, NamedValue};
use super::node::{Expected, Node, Relation, Test};
use super::value::PathPart;
use crate::check::rule::{Rule, RuleAction};
use crate::check::{Checker, look_alike};
use crate::format::{CodeList, FieldDef, Format, Length, Severity, Standing, SubfieldDef};
use crate::letters;
use crate::record::{FILL, Selector, SubfieldCode};

const ISSN_LENGTH: usize = 9;
/// The subfield that holds the dates in the heading of a person, a family or a meeting.
const DATES: SubfieldCode = SubfieldCode::new('f');
const ID_PLACE: &str = "000x";

/// Something to say about a part of a condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ConditionWarning {
    /// The byte of the condition at which it is.
    pub(crate) at: usize,
    pub(crate) message: String,
    /// The condition must not be run.
    pub(crate) is_mistake: bool,
}

/// Why no valid record has a path or a value.
struct Objection {
    reason: String,
    /// It rests on a confirmed fact of the format.
    is_sure: bool,
}

impl Objection {
    fn new(reason: String, standing: Standing) -> Self {
        Self { reason, is_sure: standing == Standing::Confirmed }
    }
}

impl Condition {
    /// The doubts about a condition of steps that change the fields in `targets`.
    ///
    /// The targets tell which format is meant: with 996 among them, 001c is the bibliographic one.
    /// They may also be local fields that no format has, as in `add 999a x when no 999`.
    pub(crate) fn warnings(
        &self,
        targets: &[Selector],
        checker: &Checker,
    ) -> Vec<ConditionWarning> {
        let mention_checker = MentionChecker { targets, checker };
        let warning = |mention: &Mention| {
            let Objection { reason, is_sure } = mention_checker.objection(mention)?;
            let is_mistake =
                is_sure && mention.negated && !self.also_names_code(mention, &mention_checker);
            let effect = match (is_mistake, is_sure) {
                (true, _) => tr!("doubt-always-true"),
                (false, true) => tr!("doubt-only-faulty"),
                (false, false) => tr!("doubt-unconfirmed"),
            };
            Some(ConditionWarning {
                at: mention.at,
                message: format!("{reason} {effect}"),
                is_mistake,
            })
        };
        let on_stored = self.asks_stored.then(|| ConditionWarning {
            at: 0,
            message: tr!("doubt-stored"),
            is_mistake: false,
        });
        self.mentions.iter().filter_map(warning).chain(on_stored).collect()
    }

    /// Whoever writes `001c is not m or M` knows the code, and means to spare the faulty value too.
    fn also_names_code(&self, mention: &Mention, mention_checker: &MentionChecker) -> bool {
        let plain = |mention: &Mention| {
            let value = mention.value.as_ref()?;
            Some((value.test_at, plain_spelling(value.wanted.text()?)))
        };
        let own = plain(mention);
        let mut alike = self.mentions.iter().filter(|it| own.is_some() && plain(it) == own);
        alike.any(|other| mention_checker.objection(other).is_none())
    }

    /// Whether `text` has the form that this condition asks for, if it is as simple as
    /// `value does not match "…"` or `value is not valid isbn`.
    fn accepts_form_of(&self, text: &str) -> Option<bool> {
        let Node::Not(inner) = &self.node else { return None };
        match &**inner {
            Node::Test(Test::Matches(left, patterns)) if left.is_current_value() => {
                Some(patterns.iter().any(|pattern| pattern.is_match(text)))
            }
            Node::Test(Test::Valid(left, is_valid)) if left.is_current_value() => {
                Some(is_valid(text))
            }
            _ => None,
        }
    }
}

impl Checker {
    /// A sentence that says so, if no format has this field or one of these subfields.
    pub(crate) fn why_undefined(&self, path: &Selector) -> Option<String> {
        MentionChecker { targets: &[], checker: self }.check_path(path).map(|it| it.reason)
    }
}

struct MentionChecker<'a> {
    targets: &'a [Selector],
    checker: &'a Checker,
}

impl<'a> MentionChecker<'a> {
    fn objection(&self, mention: &Mention) -> Option<Objection> {
        let (selectors, part) = (&mention.path.selectors, &mention.path.part);
        match mention.aspect {
            Aspect::Content => {}
            Aspect::Number => return check_number(mention.value.as_ref()?),
            Aspect::Element(code) => return self.check_element(selectors, code),
        }
        let Some(value) = &mention.value else {
            return selectors.iter().find_map(|selector| self.check_path(selector));
        };
        let each = selectors.iter().map(|selector| self.check_value(selector, part, value));
        let found = surest(each);
        let text = value.wanted.text().filter(|_| value.relation == Relation::Equals);
        let Some(text) = text.filter(|_| !value.quoted) else { return found };
        // Ranges and stars are written as in a search, where they would work.
        let ends = |separator: &str| {
            let (from, to) = text.split_once(separator)?;
            let numbers = from.parse::<u64>().ok().zip(to.parse::<u64>().ok());
            numbers.filter(|(low, high)| low < high).map(|_| (from, to))
        };
        // `51-58` is a range too. Two groups of four digits may also be a lifespan or an ISSN.
        let is_likely = |(from, to): &(&str, &str)| match (from.len(), to.len()) {
            _ if found.is_some() => true,
            (4, 4) => mention.negated && !selectors.iter().all(|it| self.holds_hyphenated(it)),
            (from, to) => mention.negated || from == to,
        };
        let hyphenated = ["-", "–"].into_iter().find_map(ends).filter(is_likely);
        match ends(":").or(ends("..")).or(hyphenated) {
            Some((from, to)) => {
                let reason = tr!("doubt-range", value = text, range = format!("{from} to {to}"));
                Some(Objection::new(reason, Standing::Confirmed))
            }
            None if text.ends_with('*') => {
                let reason = tr!("doubt-star", value = text);
                Some(Objection::new(reason, Standing::Confirmed))
            }
            None => found,
        }
    }

    /// Whether values such as `1893-1977` are usual there: in an ISSN, or in the dates of a name.
    fn holds_hyphenated(&self, selector: &Selector) -> bool {
        let holds = |field: &FieldDef, code: SubfieldCode| {
            let length = field.subfield(code).and_then(|it| it.length);
            matches!(length, Some(Length::Exactly(ISSN_LENGTH)))
                || (code == DATES && !self.checker.links.is_holdings(field.tag))
        };
        let mut all = self.formats().flat_map(|format| fields(format, selector));
        all.any(|field| selector.codes.iter().any(|&code| holds(field, code)))
    }

    fn formats(&self) -> impl Iterator<Item = &'a Format> + Clone + use<'a> {
        self.checker.definitions.formats.values().map(|format| &**format)
    }

    fn check_path(&self, selector: &Selector) -> Option<Objection> {
        let all = || self.formats().flat_map(|format| fields(format, selector));
        let mut own = self.targets.iter().filter(|target| target.tag == selector.tag);
        if all().next().is_none() {
            let reason = tr!("doubt-no-field", tag = selector.tag);
            // A tag with a 9 is left to local use, so valid records may have it undefined. That
            // is too weak a ground for deleting records, a step which has no targets.
            let is_local = selector.tag.to_string().contains('9') && !self.targets.is_empty();
            return own.next().is_none().then_some(Objection { reason, is_sure: !is_local });
        }
        let lacking = selector.codes.iter().find(|&&code| {
            all().all(|field| !field.embeds && field.subfield(code).is_none())
                && own.clone().all(|target| !target.codes.contains(&code))
        })?;
        let standing = |format| fields(format, selector).map(|field| field.standing).max();
        let reason = tr!("doubt-no-subfield", tag = selector.tag, code = lacking);
        Some(Objection::new(reason, self.formats().filter_map(standing).min()?))
    }

    fn check_element(&self, selectors: &[Selector], code: SubfieldCode) -> Option<Objection> {
        let mut objections = Vec::new();
        for selector in selectors {
            for field in self.formats().flat_map(|format| fields(format, selector)) {
                for subfield in selector.codes.iter().filter_map(|&it| field.subfield(it)) {
                    if subfield.elements.iter().any(|element| element.code == code) {
                        return None;
                    }
                    let place = format!("{}{}", field.tag, subfield.code);
                    let reason = tr!("doubt-no-element", place = place, code = code);
                    // A library may write elements into a subfield for which none are defined.
                    let standing = subfield.elements.iter().map(|it| it.standing).max();
                    objections.push(Objection::new(reason, standing.unwrap_or(Standing::Partial)));
                }
            }
        }
        objections.into_iter().min_by_key(|objection| objection.is_sure)
    }

    fn check_value(
        &self,
        selector: &Selector,
        part: &PathPart,
        value: &NamedValue,
    ) -> Option<Objection> {
        if let (PathPart::Tag, Relation::Equals, Some(tag)) =
            (part, value.relation, value.wanted.text())
        {
            let reason = tr!("doubt-other-tag", value = tag, tag = selector.tag);
            let fits = tag.parse().is_ok_and(|tag| selector.tag.matches(tag));
            return (!fits).then(|| Objection::new(reason, Standing::Confirmed));
        }
        let has = |format: &Format, selector| fields(format, selector).next().is_some();
        let having = self.formats().filter(|format| has(format, selector));
        let is_target = |format: &&Format| self.targets.iter().any(|it| has(format, it));
        let is_narrowed = having.clone().any(|format| is_target(&format));
        let mut objections = Vec::new();
        for format in having.filter(|format| !is_narrowed || is_target(format)) {
            let mut own = Vec::new();
            for field in fields(format, selector) {
                match part {
                    &PathPart::Indicator(which) => own.push(check_indicator(field, which, value)?),
                    PathPart::Subfields(_) if !selector.codes.is_empty() && !field.embeds => {
                        for subfield in selector.codes.iter().filter_map(|&it| field.subfield(it)) {
                            own.push(self.check_subfield(format, field, subfield, value)?);
                        }
                    }
                    _ => return None,
                }
            }
            // A path may cover several subfields of one format. The value is possible if any of
            // them allows it.
            objections.push(own.into_iter().min_by_key(|objection| objection.is_sure));
        }
        objections.into_iter().flatten().max_by_key(|objection| objection.is_sure)
    }

    fn check_subfield(
        &self,
        format: &Format,
        field: &FieldDef,
        subfield: &SubfieldDef,
        value: &NamedValue,
    ) -> Option<Objection> {
        let place = format!("{}{}", field.tag, subfield.code);
        let text = value.wanted.text();
        if text.is_some_and(|text| text.chars().all(|sign| sign == FILL)) {
            return None;
        }
        if place == ID_PLACE
            && let Some(text) = text.filter(|_| !value.quoted && value.relation == Relation::Equals)
            && (text.starts_with('0') || !text.bytes().all(|byte| byte.is_ascii_digit()))
        {
            return Some(Objection::new(tr!("doubt-id", value = text), Standing::Confirmed));
        }
        let unlisted = match &subfield.list {
            Some(list) => Some(check_code(&place, list, subfield.standing, value)?),
            None => None,
        };
        let length = text.filter(|_| !value.relation.is_of_numbers()).map(letters::char_count);
        let reason = match (subfield.length, length) {
            (Some(Length::Exactly(limit)), Some(length))
                if length > limit || (length < limit && value.relation == Relation::Equals) =>
            {
                Some(tr!(
                    "doubt-length",
                    place = place,
                    value = value.wanted.to_string(),
                    limit = limit
                ))
            }
            (Some(Length::AtMost(limit)), Some(length)) if length > limit => Some(tr!(
                "doubt-too-long",
                place = place,
                value = value.wanted.to_string(),
                limit = limit
            )),
            _ => None,
        };
        let wrong_length = reason.map(|reason| Objection::new(reason, subfield.standing));
        let is_about = |rule: &&Rule| {
            let mut masks =
                self.checker.definitions.masks().filter(|it| it.format.name == format.name);
            rule.each
                .iter()
                .any(|it| it.tag.matches(field.tag) && it.codes.contains(&subfield.code))
                && masks.all(|mask| rule.masks.includes(mask))
        };
        let mut rules = self.checker.rules.iter().filter(is_about);
        let wrong_form = rules.find_map(|rule| check_form(&place, rule, value));
        [wrong_form, wrong_length, unlisted].into_iter().flatten().max_by_key(|it| it.is_sure)
    }
}

fn fields<'f>(
    format: &'f Format,
    selector: &Selector,
) -> impl Iterator<Item = &'f FieldDef> + use<'f> {
    let pattern = selector.tag;
    format.fields().iter().filter(move |field| pattern.matches(field.tag))
}

/// The surest objection, unless one of the places has none.
fn surest(objections: impl Iterator<Item = Option<Objection>>) -> Option<Objection> {
    objections.collect::<Option<Vec<_>>>()?.into_iter().max_by_key(|objection| objection.is_sure)
}

/// The text in small Latin letters, as most codes are written.
fn plain_spelling(text: &str) -> String {
    look_alike::as_latin(text.trim()).to_lowercase()
}

/// A count or a length is a whole number, and never `two` or `5-10`.
fn check_number(value: &NamedValue) -> Option<Objection> {
    let is_number = |text: &String| text.parse::<u64>().is_ok();
    let is_possible = match &value.wanted {
        Expected::Text(text) => value.relation.is_of_numbers() || is_number(text),
        Expected::Range(low, high) => is_number(low) && is_number(high),
        Expected::Values(_) => true,
    };
    let reason = || tr!("doubt-not-a-number", value = value.wanted.to_string());
    (!is_possible).then(|| Objection::new(reason(), Standing::Confirmed))
}

fn check_code(
    place: &str,
    list: &CodeList,
    standing: Standing,
    value: &NamedValue,
) -> Option<Objection> {
    let fits = |code: &str| value.wanted.fits_text(value.relation, code);
    let with_suffix = |code: &str| list.suffixes.keys().any(|it| fits(&format!("{code}{it}")));
    if list.codes.keys().any(|code| fits(code) || with_suffix(code)) || with_suffix("|") {
        return None;
    }
    // Even a list that lacks some codes shows that `SLV` is a miswritten `slv`.
    let meant =
        value.wanted.text().filter(|_| value.relation == Relation::Equals).and_then(|text| {
            let spellings = [plain_spelling(text), letters::to_latin(text).to_lowercase()];
            list.codes.keys().find(|code| spellings.contains(&code.to_lowercase().to_string()))
        });
    let (wanted, list_name) = (value.wanted.to_string(), &list.label);
    Some(match meant {
        Some(code) => {
            let reason =
                tr!("doubt-miswritten", place = place, value = wanted, code = code.as_str());
            Objection::new(reason, Standing::Confirmed)
        }
        None => {
            let reason = tr!("doubt-unlisted", place = place, value = wanted, list = list_name);
            Objection::new(reason, list.standing.max(standing))
        }
    })
}

fn check_indicator(field: &FieldDef, which: usize, value: &NamedValue) -> Option<Objection> {
    let place = format!("{} ind{}", field.tag, which + 1);
    let fits = |sign: &str| value.wanted.fits_text(value.relation, sign);
    match &field.indicator_lists[which] {
        _ if fits("|") => None,
        Some(list) => check_code(&place, list, field.indicator_standing, value),
        None if fits("#") => None,
        None => {
            let reason =
                tr!("doubt-blank-indicator", place = place, value = value.wanted.to_string());
            Some(Objection::new(reason, field.indicator_standing))
        }
    }
}

/// Some forms are asked for by a rule rather than by the format, such as a year's four digits.
fn check_form(place: &str, rule: &Rule, value: &NamedValue) -> Option<Objection> {
    let is_in_force =
        rule.severity() >= Some(Severity::Warning) && matches!(rule.action, RuleAction::Message);
    let (_, condition) = rule.when.as_ref().filter(|_| is_in_force)?;
    let is_wrong = |text: &str| condition.accepts_form_of(text) == Some(false);
    let is_impossible = match &value.wanted {
        Expected::Text(text) => value.relation == Relation::Equals && is_wrong(text),
        Expected::Range(low, high) => low.len() == high.len() && is_wrong(low) && is_wrong(high),
        Expected::Values(_) => false,
    };
    is_impossible.then(|| {
        let reason =
            tr!("doubt-form", place = place, value = value.wanted.to_string(), rule = rule.summary);
        // An optional set of rules is one library's practice, and not the format.
        Objection { reason, is_sure: rule.standing == Standing::Confirmed && rule.set.is_none() }
    })
}
