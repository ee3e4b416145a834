//! What the lines of one mask file do to a [`Mask`].
//!
//! They apply in the order `allowed`, `excluded`, `form`, `add-to-form`, `expected`, `required`,
//! the defaults, and then each `[when.<feature>]` that the profile has.

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::fields_file::Indicators;
use super::{CodeList, Length, Mask, Presence, Profile, Standing, SubfieldDef};
use crate::config::{ConfigError, Sources};
use crate::i18n::Text;
use crate::record::{FILL, Selector, SubfieldCode, Tag, display_indicator};

type Selectors = Vec<Spanned<Selector>>;
type SelectedSubfields = Vec<(Tag, Vec<SubfieldCode>)>;

/// A mask file, or a `when` section of one.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct MaskSection {
    label: Option<Text>,
    pub(super) extends: Option<Spanned<String>>,
    pub(super) format: Option<Spanned<String>>,
    standing: Option<Standing>,
    /// Only for other masks to extend.
    #[serde(rename = "abstract")]
    pub(super) is_abstract: bool,
    form: Option<Selectors>,
    add_to_form: Selectors,
    cursor: Option<Tag>,
    /// The subfields that these fields start with when they are added.
    start: Selectors,
    allowed: Selectors,
    excluded: Selectors,
    expected: Selectors,
    required: Selectors,
    repeatable: Selectors,
    defaults: IndexMap<Spanned<Selector>, String>,
    indicators: IndexMap<Spanned<Selector>, Indicators>,
    when: IndexMap<Spanned<String>, MaskSection>,
}

/// What a mask's files are read for.
///
/// A later release may know the format better than the one for which a mask was written. Such a
/// mask must still load, so some mistakes are only reported by the lint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Use,
    Lint,
}

pub(super) struct SectionApplier<'a> {
    pub(super) mask: &'a mut Mask,
    pub(super) sources: &'a Sources,
    pub(super) profile: &'a Profile,
    pub(super) profiles: &'a [Profile],
    pub(super) purpose: Purpose,
}

impl SectionApplier<'_> {
    pub(super) fn apply(&mut self, section: &MaskSection) -> Result<(), ConfigError> {
        if let Some(label) = &section.label {
            self.mask.label = label.clone();
        }
        self.mask.standing = section.standing.unwrap_or(self.mask.standing);
        self.mask.cursor = section.cursor.or(self.mask.cursor);
        self.refuse_contradictions(section)?;
        self.set_presence(&section.allowed, Presence::Allowed)?;
        self.set_presence(&section.excluded, Presence::Excluded)?;
        self.set_form(section)?;
        self.set_presence(&section.expected, Presence::Expected)?;
        self.set_presence(&section.required, Presence::Required)?;
        for (tag, _) in self.select_all(&section.repeatable)? {
            self.mask.field_entry(tag).repeatable = true;
        }
        for (tag, codes) in self.select_all(&section.start)? {
            self.mask.field_entry(tag).start = Some(codes);
        }
        for (selector, indicators) in &section.indicators {
            self.set_indicators(selector, indicators.0)?;
        }
        for (selector, written) in &section.defaults {
            self.set_default(selector, written)?;
        }
        for (feature, section) in &section.when {
            if self.profile.has(feature.get_ref()) {
                self.apply(section)?;
            } else {
                self.record_other_profiles(feature, section)?;
            }
        }
        Ok(())
    }

    /// Reports a field or subfield that the same section both excludes and asks for.
    fn refuse_contradictions(&self, section: &MaskSection) -> Result<(), ConfigError> {
        let on_form = section.form.iter().flatten().chain(&section.add_to_form);
        let wanted: Vec<&Selector> = on_form
            .chain(&section.expected)
            .chain(&section.required)
            .map(Spanned::get_ref)
            .collect();
        for selector in &section.excluded {
            let excluded = selector.get_ref();
            let clash = wanted.iter().find(|wanted| {
                let shared = wanted.codes.iter().any(|&code| excluded.includes(code));
                wanted.tag == excluded.tag && (shared || excluded.codes.is_empty())
            });
            if let Some(wanted) = clash {
                return Err(self.sources.error(selector, tr!("mask-contradiction", path = wanted)));
            }
        }
        Ok(())
    }

    fn set_presence(
        &mut self,
        selectors: &Selectors,
        presence: Presence,
    ) -> Result<(), ConfigError> {
        for selector in selectors {
            let whole = selector.get_ref().codes.is_empty();
            for (tag, codes) in self.select(selector)? {
                let field = self.mask.field_entry(tag);
                if whole {
                    field.presence = presence;
                }
                for code in codes {
                    let subfield = field.subfield(code);
                    subfield.presence = match (whole, presence, subfield.presence) {
                        (false, ..) | (_, Presence::Excluded, _) => presence,
                        // Allowing a whole field leaves its required subfields required.
                        (_, Presence::Allowed, before) => before.max(Presence::Allowed),
                        // Requiring a whole field only allows its subfields; it does not require
                        // each of them.
                        (_, _, Presence::Unlisted) => Presence::Allowed,
                        (_, _, before) => before,
                    };
                }
            }
        }
        Ok(())
    }

    fn set_form(&mut self, section: &MaskSection) -> Result<(), ConfigError> {
        let form = section.form.as_ref().map(|form| self.select_for_form(form)).transpose()?;
        let added = self.select_for_form(&section.add_to_form)?;
        for (tag, codes) in form.iter().flatten().chain(&added) {
            for &code in codes {
                let subfield = self.mask.field_entry(*tag).subfield(code);
                subfield.presence = subfield.presence.max(Presence::Allowed);
            }
        }
        if let Some(form) = form {
            self.mask.form = form;
        }
        for (tag, codes) in added {
            codes.into_iter().for_each(|code| self.mask.add_to_form(tag, code));
        }
        Ok(())
    }

    fn set_indicators(
        &mut self,
        selector: &Spanned<Selector>,
        indicators: [char; 2],
    ) -> Result<(), ConfigError> {
        for (tag, _) in self.select(selector)? {
            let lists =
                self.mask.format.field(tag).into_iter().flat_map(|field| &field.indicator_lists);
            for (list, indicator) in lists.zip(indicators) {
                let written = display_indicator(indicator).to_string();
                if let Some(mistake) =
                    list.as_ref().and_then(|list| unknown_code_error(list, &written))
                    && self.purpose == Purpose::Lint
                {
                    return Err(self.sources.error(selector, mistake));
                }
            }
            self.mask.field_entry(tag).indicators = Some(indicators);
        }
        Ok(())
    }

    /// Sets a default as it is written, or the profile's value for `{name}`.
    fn set_default(
        &mut self,
        selector: &Spanned<Selector>,
        written: &str,
    ) -> Result<(), ConfigError> {
        let (sources, profile) = (self.sources, self.profile);
        if selector.get_ref().codes.is_empty() {
            return Err(sources.error(selector, tr!("mask-default-needs-subfield")));
        }
        let value = match written.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            None => written,
            Some(name) => profile.values.get(name).ok_or_else(|| {
                sources
                    .error(selector, tr!("mask-no-such-value", name = name, profile = profile.name))
            })?,
        };
        let value = crate::letters::to_nfc(value);
        for (tag, codes) in self.select(selector)? {
            for code in codes {
                let subfield = self.mask.format.subfield(tag, code);
                if let Some(mistake) = subfield.and_then(|subfield| default_error(subfield, &value))
                    && self.purpose == Purpose::Lint
                {
                    return Err(sources.error(selector, mistake));
                }
                self.mask.field_entry(tag).subfield(code).default = value.as_ref().into();
            }
        }
        Ok(())
    }

    /// For a `when` section that the active profile skips, records which profiles would allow its
    /// fields, so that a finding can name them.
    fn record_other_profiles(
        &mut self,
        feature: &Spanned<String>,
        section: &MaskSection,
    ) -> Result<(), ConfigError> {
        let having = self.profiles.iter().filter(|profile| profile.has(feature.get_ref()));
        let names: Vec<String> = having.map(|profile| profile.name.clone()).collect();
        if names.is_empty() {
            let message = tr!("mask-no-such-feature", name = feature.get_ref());
            return Err(self.sources.error(feature, message));
        }
        let note = |profiles: &mut Vec<String>| {
            profiles.extend(names.iter().cloned());
            profiles.sort();
            profiles.dedup();
        };
        for (tag, codes) in self.select_all(&section.allowed)? {
            for code in codes {
                note(&mut self.mask.field_entry(tag).subfield(code).allowed_in);
            }
        }
        for (tag, _) in self.select_all(&section.repeatable)? {
            note(&mut self.mask.field_entry(tag).repeatable_in);
        }
        Ok(())
    }

    /// On a form, a tag alone stands for the subfields that the field usually starts with.
    fn select_for_form(&self, selectors: &Selectors) -> Result<SelectedSubfields, ConfigError> {
        let mut form = Vec::new();
        for selector in selectors {
            for (tag, codes) in self.select(selector)? {
                let bare =
                    self.mask.format.field(tag).filter(|_| selector.get_ref().codes.is_empty());
                form.push((tag, bare.map_or(codes, |field| field.start.clone())));
            }
        }
        form.retain(|(_, codes)| !codes.is_empty());
        Ok(form)
    }

    fn select_all(&self, selectors: &Selectors) -> Result<SelectedSubfields, ConfigError> {
        let mut all = Vec::new();
        for selector in selectors {
            all.extend(self.select(selector)?);
        }
        Ok(all)
    }

    /// The defined fields that `selector` names, each with the subfields that it names.
    fn select(&self, selector: &Spanned<Selector>) -> Result<SelectedSubfields, ConfigError> {
        let format = &self.mask.format;
        let Selector { tag, codes } = selector.get_ref();
        let fields: Vec<_> =
            format.fields().iter().filter(|field| tag.matches(field.tag)).collect();
        if fields.is_empty() {
            let message = tr!("mask-no-such-field", tag = tag, format = format.name);
            return Err(self.sources.error(selector, message));
        }
        let undefined = |code: &&SubfieldCode| {
            let is_former = fields.iter().any(|field| field.former_subfields.contains(code));
            fields.iter().all(|field| field.subfield(**code).is_none())
                && (!is_former || self.purpose == Purpose::Lint)
        };
        if let Some(code) = codes.iter().find(undefined) {
            let message = tr!("format-no-such-subfield", path = format!("{tag}{code}"));
            return Err(self.sources.error(selector, message));
        }
        let named = fields.into_iter().map(|field| match codes.is_empty() {
            true => (field.tag, field.subfields.iter().map(|subfield| subfield.code).collect()),
            false => (
                field.tag,
                codes.iter().copied().filter(|&code| field.subfield(code).is_some()).collect(),
            ),
        });
        Ok(named.collect())
    }
}

/// The error message if this default is invalid, so that a record with it could never be saved.
fn default_error(subfield: &SubfieldDef, value: &str) -> Option<String> {
    if value.chars().all(|c| c == FILL) {
        return None;
    }
    let found = value.chars().count();
    match subfield.length.filter(|_| subfield.standing == Standing::Confirmed) {
        Some(Length::Exactly(length)) if found != length => {
            Some(tr!("mask-default-wrong-length", value = value, length = length))
        }
        Some(Length::AtMost(length)) if found > length => {
            Some(tr!("mask-default-too-long", value = value, length = length))
        }
        _ => unknown_code_error(subfield.list.as_ref()?, value),
    }
}

fn unknown_code_error(list: &CodeList, value: &str) -> Option<String> {
    let is_fill = value.chars().eq([FILL]);
    let wrong = list.standing == Standing::Confirmed && !is_fill && list.find(value).is_none();
    wrong.then(|| tr!("mask-default-not-a-code", value = value, list = list.name))
}
