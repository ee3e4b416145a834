//! Parses the text of a step.

use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
use indexmap::IndexMap;

use super::clauses::{Clauses, condition};
use super::field_template::FieldTemplate;
use super::rewrite::Rewrite;
use super::words::{self, Parsed, VERBS, Word, Words, path};
use super::{EVERY_TAG, PUNCTUATION_RULE, Step, StepAction};
use crate::batch::Recipe;
use crate::batch::table::Table;
use crate::check::Template;
use crate::practice::Practice;
use crate::record::{Selector, SubfieldCode, TagPattern, parse_indicator};

/// What the parser of a step needs besides its text.
#[derive(Clone, Copy)]
pub(in crate::batch) struct ParseContext<'a> {
    pub(in crate::batch) practice: &'a Practice,
    /// Where the files that it names are.
    pub(in crate::batch) folder: &'a Path,
    /// The recipe's own tables.
    pub(in crate::batch) tables: &'a IndexMap<String, Arc<Table>>,
    /// How many recipes run one another to reach this step.
    pub(in crate::batch) depth: usize,
}

pub(super) struct Parser<'a> {
    pub(super) words: Words<'a>,
    pub(super) context: ParseContext<'a>,
    clauses: Clauses<'a>,
    pub(super) target: Selector,
}

impl Step {
    pub(in crate::batch) fn parse(text: &str, context: ParseContext) -> Parsed<Self> {
        let all = words::split(text)?;
        let mut words = Words::new(text, &all);
        let clauses = Clauses::cut(&mut words)?;
        let mut parser = Parser { words, context, clauses, target: fields(EVERY_TAG) };
        let action = parser.action()?;
        parser.words.finish()?;

        let Parser { clauses, target, .. } = parser;
        let on_fields =
            clauses.within.as_ref().map(|(_, clause)| clause).or(clauses.whose.as_ref());
        let current = match (&action, on_fields) {
            (action, Some(clause)) if action.is_about_record() => {
                return Err(clause.error(tr!("batch-about-the-record")));
            }
            (action, None) if action.is_about_record() => None,
            (StepAction::AddSubfield(_), _) => Some(fields(target.tag)),
            _ => Some(target.clone()),
        };
        let mut step = Self::new(action, target);
        let sources = step.sources();
        let undefined = sources.iter().filter_map(|it| context.practice.checker.why_undefined(it));
        step.notes.extend(undefined.map(|reason| tr!("batch-note", note = reason)));
        let targets = step.targets();
        let mut compile = |words: Words, current: &[Selector]| {
            condition(words.written(), current, &targets, context.practice, &mut step.notes)
                .map_err(|error| words.placed(error))
        };
        if let Some((tag, words)) = clauses.within {
            step.within = Some((tag, compile(words, &[fields(tag)])?));
        }
        step.whose = clauses.whose.map(|words| compile(words, current.as_slice())).transpose()?;
        step.when = clauses.when.map(|words| compile(words, current.as_slice())).transpose()?;
        Ok(step)
    }
}

impl Parser<'_> {
    fn action(&mut self) -> Parsed<StepAction> {
        let start = self.words;
        let verb =
            self.words.read(|| tr!("batch-a-step"), |word| Some(word.text.to_lowercase()))?;
        match verb.as_str() {
            "set" => self.set(),
            "add" => self.add(),
            "delete" => self.delete(),
            "replace" => self.replace().map(StepAction::Rewrite),
            "map" => self.map().map(StepAction::Rewrite),
            "move" => self.move_or_copy(false),
            "copy" => self.move_or_copy(true),
            "change" => self.change(),
            "transliterate" => self.transliterate().map(StepAction::Rewrite),
            "normalize" | "normalise" => self.normalize().map(StepAction::Rewrite),
            "decode" => self.target(&[]).map(|()| StepAction::Rewrite(Rewrite::Decode)),
            "trim" => self.trim().map(StepAction::Rewrite),
            "strip" => {
                self.words.take(&["typed"]);
                self.words.need("punctuation")?;
                self.rule_in_force(PUNCTUATION_RULE, start)?;
                self.optional_target().map(|()| StepAction::StripPunctuation)
            }
            "drop" => {
                self.words.need("empty")?;
                self.words.take(&["subfields"]);
                self.optional_target().map(|()| StepAction::DropEmpty)
            }
            "fix" => self.fix(),
            "run" => self.run(),
            "link" => self.link(),
            "remove" => self.remove_repeats(),
            "split" => self.split(),
            "join" => self.join(),
            "sort" => self.sort(),
            _ => Err(start.error(match crate::letters::nearest(&verb, &VERBS, 0.6) {
                Some(near) => tr!("batch-no-such-step-near", word = verb, near = near),
                None => tr!("batch-no-such-step", word = verb, known = VERBS.join(", ")),
            })),
        }
    }

    /// The path that the step is about, and a `whose` after it that runs up to one of `until`.
    pub(super) fn target(&mut self, until: &[&str]) -> Parsed<()> {
        self.words.take(&["the"]);
        let start = self.words;
        let own_field = self.clauses.within.as_ref().map(|(tag, _)| *tag);
        let short = own_field.and_then(|tag| Some((tag, self.words.peek(0).and_then(code)?)));
        self.target = match (short, own_field) {
            (Some((tag, code)), _) => {
                self.words.text()?;
                Selector { tag, codes: [code].into_iter().collect() }
            }
            (_, Some(tag)) if self.words.peek(0).is_some_and(|it| indicator(it).is_some()) => {
                fields(tag)
            }
            _ => path(&mut self.words)?,
        };
        if let Some(tag) = own_field.filter(|tag| !overlap(*tag, self.target.tag)) {
            return Err(start.error(tr!("batch-other-field", target = self.target, field = tag)));
        }
        self.clauses.take_whose(&mut self.words, until);
        Ok(())
    }

    /// With no path, the step is about the whole record.
    pub(super) fn optional_target(&mut self) -> Parsed<()> {
        let named = self.words.take(&["in", "from"]) || !self.words.is_empty();
        if named { self.target(&[]) } else { Ok(()) }
    }

    fn set(&mut self) -> Parsed<StepAction> {
        self.words.take(&["the"]);
        let start = self.words;
        self.target(&["to"])?;
        self.set_target(start)
    }

    fn set_target(&mut self, start: Words) -> Parsed<StepAction> {
        if let Some(which) = self.words.peek(0).and_then(indicator) {
            self.words.text()?;
            self.words.take(&["to"]);
            self.target.codes.clear();
            let read = |word: &Word| word.text.parse().ok().map(parse_indicator);
            let value = self.words.read(|| tr!("batch-an-indicator"), read)?;
            return Ok(StepAction::SetIndicator { which, value });
        }
        if self.target.codes.len() != 1 {
            return Err(start.expected(tr!("batch-a-subfield")));
        }
        self.words.take(&["to"]);
        self.template(self.target.clone()).map(StepAction::Set)
    }

    fn template(&mut self, current: Selector) -> Parsed<Template> {
        let start = self.words;
        let text = self.words.text()?;
        if text.trim().is_empty() {
            return Err(start.error(tr!("batch-empty-value")));
        }
        let definitions = &self.context.practice.definitions;
        Template::parse(text, &[current], definitions).map_err(|error| start.error(error.message))
    }

    fn add(&mut self) -> Parsed<StepAction> {
        self.words.take(&["field"]);
        let start = self.words;
        let is_quoted = self.words.peek(0).is_some_and(|word| word.quoted);
        let text = match self.words.peek(0) {
            Some(word) if word.quoted => self.words.text()?,
            Some(word) if word.text.len() == 3 => self.words.split_off(0).written(),
            _ => {
                self.target(&[])?;
                if self.target.codes.len() != 1 {
                    return Err(start.expected(tr!("batch-a-subfield")));
                }
                return self.template(fields(self.target.tag)).map(StepAction::AddSubfield);
            }
        };
        let field = FieldTemplate::parse(text, is_quoted, &self.context.practice.definitions);
        let field = field.map_err(|message| start.error(message))?;
        self.target = fields(field.tag().into());
        Ok(StepAction::AddField(field))
    }

    fn move_or_copy(&mut self, keep: bool) -> Parsed<StepAction> {
        self.target(&["to"])?;
        self.destination(keep)
    }

    fn destination(&mut self, keep: bool) -> Parsed<StepAction> {
        self.words.need("to")?;
        let start = self.words;
        let (tag, codes) = match self.words.peek(0).and_then(code) {
            Some(code) => self.words.text().map(|_| (self.target.tag, vec![code]))?,
            None => path(&mut self.words).map(|to| (to.tag, to.codes.to_vec()))?,
        };
        match (self.target.codes.is_empty(), &codes[..]) {
            (true, []) => Ok(StepAction::MoveFields { tag, keep }),
            (false, &[code]) => Ok(StepAction::MoveSubfields { tag, code, keep }),
            (true, _) => Err(start.expected(tr!("batch-a-field"))),
            (false, _) => Err(start.expected(tr!("batch-a-subfield"))),
        }
    }

    fn change(&mut self) -> Parsed<StepAction> {
        self.words.take(&["the"]);
        if self.words.take(&["case"]) {
            return self.case().map(StepAction::Rewrite);
        }
        self.words.take(&["tag"]);
        self.words.take(&["of"]);
        let start = self.words;
        self.target(&["to"])?;
        if !self.target.codes.is_empty() {
            return Err(start.error(tr!("batch-change-subfield")));
        }
        match self.words.peek(0).and_then(indicator) {
            Some(_) => self.set_target(start),
            None => self.destination(false),
        }
    }

    fn fix(&mut self) -> Parsed<StepAction> {
        if self.words.take(&["all"]) {
            return Ok(StepAction::Fix(None));
        }
        let start = self.words;
        let rule = self.words.read(|| tr!("batch-a-rule"), |word| Some(word.text.as_str()))?;
        self.rule_in_force(rule, start).map(|rule| StepAction::Fix(Some(rule)))
    }

    fn rule_in_force(&self, rule: &str, place: Words) -> Parsed<CompactString> {
        self.context.practice.checker.rule_in_force(rule).map_err(|why| place.error(why))
    }

    fn run(&mut self) -> Parsed<StepAction> {
        let start = self.words;
        let name = self.words.read(|| tr!("batch-a-recipe"), |word| Some(word.text.as_str()))?;
        let recipe = Recipe::nested(name, self.context);
        recipe
            .map(|it| StepAction::Run(Box::new(it)))
            .map_err(|error| start.error(error.to_string()))
    }
}

fn fields(tag: TagPattern) -> Selector {
    Selector { tag, codes: Default::default() }
}

/// A subfield's code on its own: `f` or `$f`.
fn code(word: &Word) -> Option<SubfieldCode> {
    let code: SubfieldCode = word.text.strip_prefix('$').unwrap_or(&word.text).parse().ok()?;
    (!word.quoted && code.as_char().is_ascii_alphanumeric()).then_some(code)
}

fn indicator(word: &Word) -> Option<usize> {
    ["ind1", "ind2"].iter().position(|name| word.is(&[name]))
}

fn overlap(one: TagPattern, other: TagPattern) -> bool {
    let (one, other) = (one.to_string(), other.to_string());
    one.chars().zip(other.chars()).all(|(a, b)| a == b || a == 'X' || b == 'X')
}
