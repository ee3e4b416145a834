//! The files under `rules/`, read and compiled. A mistake is reported with its file and line.

use std::marker::PhantomData;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserializer};
use toml::Spanned;

use super::condition::{ParseContext, PathExpr, PathPart, Pattern, replacement};
use super::fix::{FixAction, FixDef};
use super::format_checks::FormatCheck;
use super::functions::{self, Function};
use super::rule::{Example, MaskFilter, Rule, RuleAction, RuleSet};
use super::{Condition, SyntaxError, Template};
use crate::config::{Config, ConfigError, Sources};
use crate::format::{Definitions, Severity, Standing};
use crate::i18n::Text;
use crate::record::Selector;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RuleFiles {
    #[serde(default)]
    rules: IndexMap<String, RuleEntry>,
    #[serde(default)]
    sets: IndexMap<String, SetEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RuleEntry {
    summary: Spanned<String>,
    level: Severity,
    #[serde(default)]
    standing: Standing,
    source: Option<String>,
    #[serde(rename = "for")]
    masks: Option<Spanned<OneOrMany<String>>>,
    set: Option<Spanned<String>>,
    each: Option<Spanned<OneOrMany<Selector>>>,
    when: Option<Spanned<String>>,
    at: Option<Spanned<String>>,
    message: Option<Spanned<String>>,
    fix: Option<Spanned<OneOrMany<FixEntry>>>,
    check: Option<Spanned<String>>,
    #[serde(default)]
    pass: Vec<Spanned<Example>>,
    #[serde(default)]
    fail: Vec<Spanned<Example>>,
    #[serde(default)]
    off: bool,
    #[serde(rename = "in-fix-all")]
    in_fix_all: Option<bool>,
    #[serde(rename = "fix-all-when")]
    fix_all_when: Option<Spanned<String>>,
    since: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FixEntry {
    set: Option<Spanned<String>>,
    to: Option<Spanned<String>>,
    delete: Option<Spanned<String>>,
    replace: Option<Spanned<String>>,
    with: Option<String>,
    call: Option<Spanned<String>>,
    when: Option<Spanned<String>>,
    label: Option<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SetEntry {
    label: Text,
    #[serde(rename = "for")]
    masks: Option<Spanned<OneOrMany<String>>>,
    #[serde(default)]
    phrases: IndexMap<Selector, Vec<String>>,
}

/// The rules, the sets, and the files that they came from.
pub(super) type Loaded = (Vec<Rule>, IndexMap<String, RuleSet>, Sources);

/// Loads every rule. If `wanted` is none, as for lint, all sets are on and every regular expression
/// is compiled at once.
pub(super) fn load(
    config: &Config,
    definitions: &Definitions,
    wanted: Option<&[String]>,
) -> Result<Loaded, ConfigError> {
    let (files, sources) = config.load_folder::<RuleFiles>("rules")?;
    let asked = || wanted.unwrap_or_default().iter().chain(&definitions.profile.rules);
    if let Some(name) = asked().find(|name| !files.sets.contains_key(*name)) {
        let profile = &definitions.profile;
        let is_the_profiles = profile.rules.contains(name);
        let file = if is_the_profiles {
            format!("profiles/{}.toml", profile.name)
        } else {
            "rules".into()
        };
        return Err(ConfigError::in_file(&file, no_such_set(name, files.sets.keys())));
    }
    let has_own_rules = config.folders().iter().any(|folder| folder.join("rules").exists());
    let reader =
        RuleReader { sources: &sources, definitions, lint: wanted.is_none(), has_own_rules };
    let mut sets = IndexMap::new();
    for (name, SetEntry { label, masks, phrases }) in files.sets {
        let on = wanted.is_none() || asked().any(|asked| *asked == name);
        sets.insert(name, RuleSet { label, on, masks: reader.masks(masks)?, phrases });
    }
    let rules = files.rules.into_iter().map(|(id, entry)| reader.rule(&id, entry, &sets));
    Ok((rules.collect::<Result<_, _>>()?, sets, sources))
}

fn no_such_set<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> String {
    tr!("rule-no-such-set", name = name, known = known.cloned().collect::<Vec<_>>().join(", "))
}

struct RuleReader<'r> {
    sources: &'r Sources,
    definitions: &'r Definitions,
    lint: bool,
    has_own_rules: bool,
}

impl RuleReader<'_> {
    fn rule(
        &self,
        id: &str,
        entry: RuleEntry,
        sets: &IndexMap<String, RuleSet>,
    ) -> Result<Rule, ConfigError> {
        let wrong = |message| self.sources.error(&entry.summary, message);
        if id.is_empty() || !id.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.'))
        {
            return Err(wrong(tr!("rule-bad-id", id = id)));
        }
        let each = self.each(entry.each)?;
        let set = entry.set.as_ref().map(|name| {
            let unknown = || self.sources.error(name, no_such_set(name.get_ref(), sets.keys()));
            sets.get(name.get_ref()).ok_or_else(unknown)
        });
        let set = set.transpose()?;
        let masks = match (entry.masks, set) {
            (None, Some(set)) => set.masks.clone(),
            (masks, _) => self.masks(masks)?,
        };
        let parse_context = ParseContext::new(&each, self.definitions);
        let when = entry.when.map(|text| {
            let condition = self.read(&text, parse_context, Condition::parse_in)?;
            Ok((text.into_inner(), condition))
        });
        let when = when.transpose()?;
        let fix_all_when =
            entry.fix_all_when.map(|text| self.read(&text, parse_context, Condition::parse_in));
        let occurrences = when.as_ref().map_or(&[][..], |(_, condition)| &condition.occurrences);
        let parse_context = ParseContext { occurrences, ..parse_context };
        let action = match &entry.check {
            Some(name) => self.check(id, name)?,
            None if when.is_some() || !each.is_empty() => RuleAction::Message,
            None => return Err(wrong(tr!("rule-needs-when", id = id))),
        };
        let at = match &entry.at {
            Some(at) => Some(self.own_path(at, parse_context)?),
            None => when.as_ref().and_then(|(_, condition)| condition.first_path.clone()),
        };
        let message = entry.message.as_ref().unwrap_or(&entry.summary);
        let message = self.template(message, parse_context, |words| words.into())?;
        let at_subfield = entry.check.is_some()
            || at.as_ref().map_or(each.iter().any(|it| !it.codes.is_empty()), |at| {
                matches!(at.part, PathPart::Subfields(_) | PathPart::Code)
            });
        let fix_defs = entry
            .fix
            .map_or(Ok(Vec::new()), |fixes| self.fix_defs(&fixes, parse_context, at_subfield))?;
        Ok(Rule {
            id: id.into(),
            summary: entry.summary.get_ref().as_str().into(),
            level: entry.level,
            standing: entry.standing,
            source: entry.source,
            masks,
            on: !entry.off && set.is_none_or(|set| set.on),
            in_fix_all: entry.in_fix_all.unwrap_or(true),
            fix_all_when: fix_all_when.transpose()?,
            is_later_addition: entry.since.is_some_and(|release| release > 1),
            needs_catalog: entry.check.is_some_and(|name| functions::needs_catalog(name.get_ref())),
            set: entry.set.map(Spanned::into_inner),
            when,
            pass: entry.pass,
            fail: entry.fail,
            at,
            message,
            fix_defs,
            action,
            written_at: entry.summary.span(),
            each,
        })
    }

    fn each(
        &self,
        each: Option<Spanned<OneOrMany<Selector>>>,
    ) -> Result<Vec<Selector>, ConfigError> {
        let Some(each) = each else { return Ok(Vec::new()) };
        let mut pairs = each.get_ref().0.windows(2);
        if pairs.any(|pair| pair[0].codes.is_empty() != pair[1].codes.is_empty()) {
            return Err(self.sources.error(&each, tr!("rule-mixed-each")));
        }
        Ok(each.into_inner().0)
    }

    fn masks(&self, names: Option<Spanned<OneOrMany<String>>>) -> Result<MaskFilter, ConfigError> {
        let Some(names) = names else { return Ok(MaskFilter::default()) };
        let known =
            |name: &&String| self.definitions.masks().any(|mask| MaskFilter::names(name, mask));
        match names.get_ref().0.iter().find(|name| !known(name)) {
            Some(name) => Err(self.sources.error(&names, tr!("rule-no-such-scope", name = name))),
            None => Ok(MaskFilter(names.into_inner().0)),
        }
    }

    fn check(&self, id: &str, name: &Spanned<String>) -> Result<RuleAction, ConfigError> {
        match (functions::named(name.get_ref()), FormatCheck::of_rule(id)) {
            (Some(Function::Check(check)), _) => Ok(RuleAction::Call(check)),
            (_, Some(kind)) if name.get_ref() == "table" => Ok(RuleAction::Format(kind)),
            _ => Err(self.no_such_function(name)),
        }
    }

    fn no_such_function(&self, name: &Spanned<String>) -> ConfigError {
        self.sources.error(name, tr!("condition-no-such-function", name = name.get_ref()))
    }

    fn fix_defs(
        &self,
        fixes: &Spanned<OneOrMany<FixEntry>>,
        parse_context: ParseContext,
        at_subfield: bool,
    ) -> Result<Vec<FixDef>, ConfigError> {
        let wrong = || self.sources.error(fixes, tr!("rule-bad-fix"));
        let fix_def = |fix| match self.fix_def(fix, parse_context, wrong)? {
            fix_def if fix_def.change.can_apply(at_subfield) => Ok(fix_def),
            _ => Err(self.sources.error(fixes, tr!("rule-fix-never-applies"))),
        };
        fixes.get_ref().0.iter().map(fix_def).collect()
    }

    fn fix_def(
        &self,
        fix: &FixEntry,
        parse_context: ParseContext,
        wrong: impl Fn() -> ConfigError,
    ) -> Result<FixDef, ConfigError> {
        let FixEntry { set, to, delete, replace, with, call, when, label } = fix;
        let change = match (set, to, delete, replace, with, call) {
            (Some(path), Some(to), None, None, None, None) => {
                match self.own_path(path, parse_context)? {
                    PathExpr { part: PathPart::Field, .. } => return Err(wrong()),
                    path_expr => {
                        FixAction::Set(path_expr, self.template(to, parse_context, Text::data)?)
                    }
                }
            }
            (None, None, Some(path), None, None, None) => {
                match self.own_path(path, parse_context)? {
                    path_expr @ PathExpr {
                        part: PathPart::Field | PathPart::Subfields(_), ..
                    } => FixAction::Delete(path_expr),
                    _ => return Err(wrong()),
                }
            }
            (None, None, None, Some(source), Some(with), None) => {
                let (is_trusted, wrong) =
                    (self.is_trusted(source), |cause| self.sources.error(source, cause));
                let pattern = Pattern::new(source.get_ref(), is_trusted).map_err(wrong)?;
                if !is_trusted && let Some(regex) = pattern.regex() {
                    replacement(with, regex).map_err(wrong)?;
                }
                FixAction::Replace(pattern, with.clone())
            }
            (None, None, None, None, None, Some(name)) => match functions::named(name.get_ref()) {
                Some(Function::Rewrite(rewrite)) => FixAction::Call(rewrite),
                _ => return Err(self.no_such_function(name)),
            },
            _ => return Err(wrong()),
        };
        let when = when
            .as_ref()
            .map(|text| {
                self.read(
                    text,
                    ParseContext { occurrences: &[], ..parse_context },
                    Condition::parse_in,
                )
            })
            .transpose()?;
        Ok(FixDef { change, when, label: label.clone() })
    }

    fn own_path(
        &self,
        text: &Spanned<String>,
        parse_context: ParseContext,
    ) -> Result<PathExpr, ConfigError> {
        let path_expr = self.read(text, parse_context, PathExpr::parse)?;
        if path_expr.is_own() {
            Ok(path_expr)
        } else {
            Err(self.sources.error(text, tr!("rule-not-own")))
        }
    }

    fn template(
        &self,
        text: &Spanned<String>,
        parse_context: ParseContext,
        kind: fn(&str) -> Text,
    ) -> Result<Template, ConfigError> {
        self.read(text, parse_context, |text, parse_context| {
            Template::parse_in(kind(text), parse_context)
        })
    }

    fn read<T>(
        &self,
        text: &Spanned<String>,
        parse_context: ParseContext,
        parse: impl Fn(&str, ParseContext) -> Result<T, SyntaxError>,
    ) -> Result<T, ConfigError> {
        let trusted = text.get_ref().contains("match") && self.is_trusted(text);
        let parse_context = ParseContext { trusted, ..parse_context };
        parse(text.get_ref(), parse_context)
            .map_err(|error| self.sources.error(text, error.message))
    }

    /// Whether the text is built in, so that its regular expressions can be compiled when they are
    /// first used. Compiling them all at once would double the time that the program takes to
    /// start.
    fn is_trusted(&self, text: &Spanned<String>) -> bool {
        let is_built_in = || crate::config::built_in(&self.sources.error(text, "").file).is_some();
        !self.lint && (!self.has_own_rules || is_built_in())
    }
}

/// A list, which may be written as its one item.
pub(super) struct OneOrMany<T>(pub(super) Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        struct OneOrList<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for OneOrList<T> {
            type Value = Vec<T>;

            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("one item, or a list of them")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
                T::deserialize(StrDeserializer::new(text)).map(|one| vec![one])
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Vec<T>, A::Error> {
                T::deserialize(MapAccessDeserializer::new(table)).map(|one| vec![one])
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list))
            }
        }

        source.deserialize_any(OneOrList(PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Example {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        struct RecordOrTable;

        impl<'de> de::Visitor<'de> for RecordOrTable {
            type Value = Example;

            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("a record in quotes, or a table with a record")
            }

            fn visit_str<E>(self, record: &str) -> Result<Example, E> {
                Ok(Example { record: record.to_owned(), ..Example::default() })
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Example, A::Error> {
                Example::deserialize(MapAccessDeserializer::new(table))
            }
        }

        source.deserialize_any(RecordOrTable)
    }
}
