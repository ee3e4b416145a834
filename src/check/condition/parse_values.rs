//! The grammar of values: `70X4`, `host 001t`, `count of 702 whose 4 is 730`.

use super::lexer::{PARTS, Token, codes_of, names_part_of_current_field};
use super::mention::{Aspect, Mention, NamedPath};
use super::parser::{CurrentField, Parsed, Parser};
use super::value::{Operand, PathExpr, PathPart, Source, Term, Which, WhichRecord};
use crate::check::functions::{self, Function};
use crate::check::prepared::Tags;
use crate::record::{Selector, SubfieldCode, TagPattern};

const PREFIXES: [&str; 8] =
    ["first", "last", "any", "another", "earlier", "this", "host", "stored"];

fn covers(wide: TagPattern, narrow: TagPattern) -> bool {
    let (wide, narrow) = (wide.to_string(), narrow.to_string());
    wide.chars().zip(narrow.chars()).all(|(wide, narrow)| wide == 'X' || wide == narrow)
}

impl Parser<'_, '_> {
    pub(super) fn starts_path_expr(&self, ahead: usize) -> bool {
        let word = self.word(ahead);
        PREFIXES.contains(&word)
            || names_part_of_current_field(word)
            || Selector::parse(word).is_some()
    }

    /// To the right of a verb, `a`, `730` and `xxx` are text.
    pub(super) fn starts_operand_on_the_right(&self) -> bool {
        let word = self.word(0);
        let is_path = word.starts_with(|c: char| c.is_ascii_digit())
            && !word.bytes().all(|byte| byte.is_ascii_digit())
            && !word.bytes().take(3).any(|byte| byte == b'x')
            && Selector::parse(word).is_some();
        is_path
            || word == "("
            || word.starts_with('$')
            || PREFIXES.contains(&word)
            || PARTS.contains(&word)
            || word == "element"
            || matches!(self.word(1), "of" | "ind1" | "ind2")
    }

    pub(super) fn operand(&mut self) -> Parsed<Operand> {
        let mut terms = Vec::new();
        loop {
            if self.word(0) == "(" {
                terms.extend(self.bracketed(Self::operand)?.0);
            } else {
                terms.push(self.term()?);
            }
            if !self.take("else") {
                return Ok(Operand(terms));
            }
        }
    }

    fn term(&mut self) -> Parsed<Term> {
        if let Some(Token::Quoted(_)) = self.token() {
            return self.literal().map(Term::Text);
        }
        if self.take("element") {
            let (at, code) = (self.offset(), self.code()?);
            self.need("of")?;
            let path_expr = self.path_expr(false)?;
            if let Some(path) = self.last_path.clone() {
                let aspect = Aspect::Element(code);
                self.mentions.push(Mention { at, negated: false, path, value: None, aspect });
            }
            return Ok(Term::Element(code, path_expr));
        }
        if self.word(1) != "of" {
            return self.path_expr(false).map(Term::Values);
        }
        let measure = match (self.word(0), functions::named(self.word(0))) {
            ("count", _) => None,
            (_, Some(Function::Number(measure))) => Some(measure),
            (name, _) => return Err(self.error(tr!("condition-no-such-function", name = name))),
        };
        self.next += 2;
        Ok(match measure {
            Some(measure) => Term::Measure(measure, self.path_expr(false)?),
            None => Term::Count(self.path_expr(true)?),
        })
    }

    pub(super) fn code(&mut self) -> Parsed<SubfieldCode> {
        let code = codes_of(self.word(0)).and_then(|code| code.parse().ok());
        let code = code.ok_or_else(|| self.expected(tr!("condition-a-code")))?;
        self.next += 1;
        Ok(code)
    }

    /// The current field, or with `back` = 1 the one outside this `whose`. With `subfield`, a current
    /// subfield is required too.
    pub(super) fn require_current(&self, back: usize, subfield: bool) -> Parsed<&CurrentField> {
        let word = self.word(0);
        match self.current_fields.iter().rev().nth(back) {
            Some(current) if current.subfield || !subfield => Ok(current),
            _ if back > 0 => Err(self.error(tr!("condition-needs-whose", word = word))),
            _ if subfield => Err(self.error(tr!("condition-needs-subfield", word = word))),
            _ => Err(self.error(tr!("condition-needs-field", word = word))),
        }
    }

    /// With `all`, a path means every occurrence even where it covers the current field.
    pub(super) fn path_expr(&mut self, mut all: bool) -> Parsed<PathExpr> {
        if self.word(0) == "(" {
            return self.bracketed(|parser| parser.path_expr(all));
        }
        let (mut which, mut source, mut outer) = (Which::Every, None, false);
        while PREFIXES.contains(&self.word(0)) {
            match self.word(0) {
                "first" => (which, all) = (Which::First, true),
                "last" => (which, all) = (Which::Last, true),
                "any" => all = true,
                "another" => {
                    source = self.require_current(0, false).map(|_| Some(Source::Others))?
                }
                "earlier" => {
                    source = self.require_current(0, false).map(|_| Some(Source::Earlier))?
                }
                // Outside a clause, `this 4` is simply `4`.
                "this" => outer = self.current_fields.len() > 1,
                word => source = WhichRecord::named(word).map(Source::Record),
            }
            self.next += 1;
        }
        let (at, word) = (self.offset(), self.word(0));
        let (mut path_expr, selectors) = match Selector::parse(self.word(0)) {
            Some(selector) => self.path(selector, source, outer, all),
            None if source.is_none() && names_part_of_current_field(self.word(0)) => {
                self.part_of_current_field(outer, all)?
            }
            None => return Err(self.expected(tr!("condition-a-path"))),
        };
        path_expr.which = which;
        let named = match (Selector::parse(word), word) {
            (Some(selector), _) => vec![selector],
            (_, "value") if !all => {
                self.require_current(usize::from(outer), true)?.selectors.clone()
            }
            _ => selectors.clone(),
        };
        let path = NamedPath { selectors: named, part: path_expr.part.clone() };
        if !PARTS.contains(&word) {
            let (path, aspect) = (path.clone(), Aspect::Content);
            self.mentions.push(Mention { at, negated: false, path, value: None, aspect });
        }
        if self.take("whose") || self.take("that") {
            let subfield = matches!(path_expr.part, PathPart::Subfields(_) | PathPart::Code);
            self.current_fields.push(CurrentField { selectors, subfield });
            let filter = self.nested(|parser| parser.joined(true));
            self.current_fields.pop();
            path_expr.filter = Some(std::sync::Arc::new(filter?));
        }
        if self.first_path.is_none()
            && path_expr.origin() == WhichRecord::Own
            && self.current_fields.is_empty()
        {
            self.first_path = Some(path_expr.clone());
        }
        self.last_path = Some(path);
        Ok(if all { path_expr } else { path_expr.preferring(self.parse_context.occurrences) })
    }

    /// A path with a tag, and what a clause after it makes current.
    fn path(
        &mut self,
        selector: Selector,
        source: Option<Source>,
        outer: bool,
        all: bool,
    ) -> (PathExpr, Vec<Selector>) {
        self.next += 1;
        let part = match selector.codes.is_empty() {
            true if self.take("ind1") => PathPart::Indicator(0),
            true if self.take("ind2") => PathPart::Indicator(1),
            true => PathPart::Field,
            false => PathPart::Subfields(selector.codes.clone()),
        };
        let covered = self.current_fields.iter().rev().nth(usize::from(outer)).filter(|current| {
            let held = &current.selectors;
            !all && !held.is_empty() && held.iter().all(|held| covers(selector.tag, held.tag))
        });
        let source = source.or(covered.map(|current| Self::held(current, &part, outer)));
        let source = source.unwrap_or(Source::Record(WhichRecord::Own));
        self.local &= matches!(source, Source::Field { .. } | Source::Subfield { .. });
        let path_expr = PathExpr::new(source, Tags::new(selector.tag), part);
        let selectors =
            if path_expr.origin() == WhichRecord::Own { vec![selector] } else { Vec::new() };
        (path_expr, selectors)
    }

    fn part_of_current_field(
        &mut self,
        outer: bool,
        all: bool,
    ) -> Parsed<(PathExpr, Vec<Selector>)> {
        let word = self.word(0);
        let of_subfield = matches!(word, "value" | "code");
        let current = self.require_current(usize::from(outer), of_subfield)?;
        let codes: smallvec::SmallVec<_> =
            codes_of(word).unwrap_or_default().chars().map(SubfieldCode::new).collect();
        let part = match word {
            "code" => PathPart::Code,
            "tag" => PathPart::Tag,
            "ind1" => PathPart::Indicator(0),
            "ind2" => PathPart::Indicator(1),
            "field" => PathPart::Field,
            _ => PathPart::Subfields(codes.clone()),
        };
        let source = match (of_subfield, all) {
            (true, false) => Source::Subfield { outer },
            (false, false) => Self::held(current, &part, outer),
            (_, true) => Source::Field { outer },
        };
        let selectors =
            current.selectors.iter().map(|held| Selector { tag: held.tag, codes: codes.clone() });
        let selectors = selectors.collect();
        self.next += 1;
        Ok((PathExpr::new(source, Tags::new(TagPattern::of(b"XXX")), part), selectors))
    }

    /// The current subfield if `part` covers it, and otherwise the current field.
    fn held(current: &CurrentField, part: &PathPart, outer: bool) -> Source {
        let covered = |codes: &[SubfieldCode], held: &Selector| {
            !held.codes.is_empty() && held.codes.iter().all(|code| codes.contains(code))
        };
        match part {
            PathPart::Subfields(codes)
                if !current.selectors.is_empty()
                    && current.selectors.iter().all(|held| covered(codes, held)) =>
            {
                Source::Subfield { outer }
            }
            _ => Source::Field { outer },
        }
    }
}
