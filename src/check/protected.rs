//! The rules that a site has protected, checked as the site has them whatever a user's files say.
//!
//! A user could weaken a rule through its entry, a mask, a code list or `--profile`. So the
//! protected rules get a checker of their own, which is loaded without any of the user's files.

use std::sync::Arc;

use super::{Checker, Finding, Lookup, rule_file};
use crate::config::{ConfigError, ProtectedRules};
use crate::display::Displays;
use crate::format::{Definitions, Mask};
use crate::link::Links;
use crate::record::Record;

impl Checker {
    /// Adds the site's version of the `protected` rules, under the catalogue's own `profile`.
    pub(crate) fn protect(
        &mut self,
        protected: &ProtectedRules,
        profile: &str,
    ) -> Result<(), ConfigError> {
        let ProtectedRules { names, sources, config } = protected;
        let definitions = Arc::new(Definitions::load(config, profile)?);
        let displays = Arc::new(Displays::load(config, &definitions)?);
        let links = Arc::new(Links::load(config, &definitions)?);
        // Every set is on here, since protecting a rule of a set also switches it on for everyone.
        let (mut rules, sets, _) = rule_file::load(config, &definitions, None)?;
        let is_named = |rule: &super::Rule, name: &str| {
            rule.id.eq_ignore_ascii_case(name) || rule.set.as_deref() == Some(name)
        };
        for name in *names {
            if !rules.iter().any(|rule| is_named(rule, name.get_ref())) {
                return Err(sources.error(name, tr!("rules-no-such-rule", id = name.get_ref())));
            }
        }
        rules.retain(|rule| names.iter().any(|name| is_named(rule, name.get_ref())));
        for rule in &rules {
            // The list of rules and the search for findings read the user's entry, so it is raised
            // to the site's level.
            if let Some(own) = self.rules.iter_mut().find(|own| own.id == rule.id)
                && own.severity() < rule.severity()
            {
                (own.on, own.level, own.standing) = (rule.on, rule.level, rule.standing);
            }
        }
        self.protected.push(Self::new(&definitions, &displays, &links, rules, sets));
        Ok(())
    }

    /// Adds the findings of the protected rules that the user's own rules have missed or weakened.
    pub(super) fn add_protected(
        &self,
        findings: &mut Vec<Finding>,
        record: &Record,
        mask: &Mask,
        others: &dyn Lookup,
    ) {
        for site in &self.protected {
            let definitions = &site.definitions;
            let mask = definitions.mask(&mask.name).unwrap_or_else(|| definitions.mask_for(record));
            let mut missed = site.check(record, mask, others);
            missed.retain(|theirs| {
                !findings.iter().any(|own| {
                    (&own.rule, own.place) == (&theirs.rule, theirs.place)
                        && own.severity >= theirs.severity
                })
            });
            findings.append(&mut missed);
        }
    }
}
