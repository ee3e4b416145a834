//! The cataloguing practice in force: the format, the rules and the displays of one profile.

use std::sync::Arc;

use crate::check::Checker;
use crate::config::{Config, ConfigError, Permissions};
use crate::display::Displays;
use crate::format::Definitions;
use crate::link::Links;

/// Everything that maska knows about records. It is loaded once and shared.
#[derive(Debug)]
pub(crate) struct Practice {
    pub(crate) config: Config,
    pub(crate) definitions: Arc<Definitions>,
    pub(crate) displays: Arc<Displays>,
    pub(crate) links: Arc<Links>,
    pub(crate) checker: Checker,
    /// The optional rule sets that were asked for.
    pub(crate) rule_sets: Vec<String>,
    pub(crate) permissions: Permissions,
}

impl Practice {
    pub(crate) fn load(
        config: &Config,
        profile: &str,
        rule_sets: &[String],
    ) -> Result<Arc<Self>, ConfigError> {
        Self::new(config, profile, rule_sets).map(Arc::new)
    }

    /// A practice in which everyone may do everything.
    pub(crate) fn new(
        config: &Config,
        profile: &str,
        rule_sets: &[String],
    ) -> Result<Self, ConfigError> {
        let definitions = Arc::new(Definitions::load(config, profile)?);
        let displays = Arc::new(Displays::load(config, &definitions)?);
        let links = Arc::new(Links::load(config, &definitions)?);
        let checker = Checker::load(config, &definitions, &displays, &links, rule_sets)?;
        let (config, rule_sets) = (config.clone(), rule_sets.to_vec());
        let permissions = Permissions::default();
        Ok(Self { config, definitions, displays, links, checker, rule_sets, permissions })
    }

    /// The same practice within a site's limits. Its protected rules are those of the catalogue's
    /// own `profile`.
    pub(crate) fn limited_by(
        mut self,
        permissions: Permissions,
        profile: &str,
    ) -> Result<Self, ConfigError> {
        for rules in permissions.protected_rules() {
            self.checker.protect(&rules, profile)?;
        }
        Ok(Self { permissions, ..self })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_profile_loads() {
        for profile in &Practice::built_in("si").definitions.profiles {
            assert_eq!(Practice::built_in(&profile.name).definitions.profile.name, profile.name);
        }
    }
}
