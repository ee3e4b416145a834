//! Reads the files under `masks/` into [`Mask`]s.
//!
//! A mask starts as the one it extends. Then its files apply in turn: the built-in one, the site's
//! and the user's. So a library's file holds only what it changes, and its lists add to the others.

use std::cell::RefCell;
use std::sync::Arc;

use indexmap::IndexMap;
use toml::Spanned;

use super::mask_section::{MaskSection, Purpose, SectionApplier};
use super::{Format, Mask, Profile, comma_separated};
use crate::config::{Config, ConfigError, Sources};

/// All the files for one mask. Later files override earlier ones.
type Layers = Vec<(MaskSection, Sources)>;

/// Each mask, or the first mistake that keeps it from loading.
pub(super) fn read_all(
    config: &Config,
    formats: &IndexMap<String, Arc<Format>>,
    profile: &Profile,
    profiles: &[Profile],
    purpose: Purpose,
) -> Vec<Result<Mask, ConfigError>> {
    let load = |name: String| {
        let layers = config.load_layers(&format!("masks/{name}.toml"));
        (name, layers)
    };
    let files = config.names("masks").into_iter().map(load).collect();
    let built = RefCell::default();
    let reader = MaskBuilder { files: &files, formats, profile, profiles, purpose, built };
    files.keys().filter_map(|name| reader.finished_mask(name).transpose()).collect()
}

struct MaskBuilder<'a> {
    files: &'a IndexMap<String, Result<Layers, ConfigError>>,
    formats: &'a IndexMap<String, Arc<Format>>,
    profile: &'a Profile,
    profiles: &'a [Profile],
    purpose: Purpose,
    /// The masks so far, as others extend them: before they are finished.
    built: RefCell<IndexMap<String, Mask>>,
}

impl MaskBuilder<'_> {
    /// The finished mask, or `None` if it is abstract and exists only for others to extend.
    fn finished_mask(&self, name: &str) -> Result<Option<Mask>, ConfigError> {
        let layers = self.layers(name)?;
        let mut mask = self.mask(name, 0)?;
        if layers.iter().any(|(file, _)| file.is_abstract) {
            return Ok(None);
        }
        if name.split('/').count() != 2 {
            return Err(in_file(name, layers, tr!("mask-outside-database")));
        }
        if mask.label.original().is_empty() {
            return Err(in_file(name, layers, tr!("mask-needs-label")));
        }
        mask.finish();
        if mask.form.is_empty() {
            return Err(in_file(name, layers, tr!("mask-needs-form")));
        }
        Ok(Some(mask))
    }

    fn layers(&self, name: &str) -> Result<&Layers, ConfigError> {
        self.files[name].as_ref().map_err(Clone::clone)
    }

    fn mask(&self, name: &str, depth: usize) -> Result<Mask, ConfigError> {
        if let Some(mask) = self.built.borrow().get(name) {
            return Ok(mask.clone());
        }
        let layers = self.layers(name)?;
        let start = layers.iter().rev().find_map(|(file, sources)| {
            let parent = file.extends.as_ref().map(|parent| self.parent(parent, sources, depth));
            parent.or_else(|| file.format.as_ref().map(|format| self.empty(format, sources)))
        });
        let mut mask = start.ok_or_else(|| in_file(name, layers, tr!("mask-needs-format")))??;
        let parent = std::mem::replace(&mut mask.name, name.to_owned());
        mask.ancestors.extend((!parent.is_empty()).then_some(parent));
        for (file, sources) in layers {
            let Self { profile, profiles, purpose, .. } = *self;
            SectionApplier { mask: &mut mask, sources, profile, profiles, purpose }.apply(file)?;
        }
        self.built.borrow_mut().insert(name.to_owned(), mask.clone());
        Ok(mask)
    }

    fn parent(
        &self,
        name: &Spanned<String>,
        sources: &Sources,
        depth: usize,
    ) -> Result<Mask, ConfigError> {
        if !self.files.contains_key(name.get_ref()) {
            let known = comma_separated(self.files.keys());
            return Err(sources
                .error(name, tr!("format-no-such-mask", name = name.get_ref(), known = known)));
        }
        if depth > self.files.len() {
            return Err(sources.error(name, tr!("mask-extends-itself")));
        }
        self.mask(name.get_ref(), depth + 1)
    }

    fn empty(&self, format: &Spanned<String>, sources: &Sources) -> Result<Mask, ConfigError> {
        self.formats.get(format.get_ref()).cloned().map(Mask::empty).ok_or_else(|| {
            let known = comma_separated(self.formats.keys());
            sources
                .error(format, tr!("mask-no-such-format", name = format.get_ref(), known = known))
        })
    }
}

/// An error about the whole mask. It names the file with the highest priority, which is the
/// likeliest to have been edited.
fn in_file(name: &str, layers: &Layers, message: String) -> ConfigError {
    match layers.last() {
        Some((_, sources)) => sources.error_in_file(message),
        None => ConfigError::in_file(format!("masks/{name}.toml"), message),
    }
}
