//! Templates: records to start from, kept as `templates/NAME.toml` in a config folder.
//!
//! They are saved in the last of the folders. A library shares one by copying it to the site's.

use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::codec::text;
use crate::config::Config;
use crate::record::Record;

const FOLDER: &str = "templates";
const VERSION: u32 = 1;

pub(crate) struct RecordTemplate {
    pub(crate) mask: String,
    /// It keeps its empty rows, so that they are ready to be filled in.
    pub(crate) record: Record,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct TemplateFile {
    version: u32,
    mask: String,
    /// In the text form.
    record: String,
}

pub(crate) fn names(config: &Config) -> Vec<String> {
    config.names(FOLDER)
}

pub(crate) fn load(config: &Config, name: &str) -> Result<RecordTemplate, String> {
    refuse_newer(config, name)?;
    let (file, _) = config.load::<TemplateFile>(&path(name)).map_err(|error| error.to_string())?;
    let record = text::parse(&file.record).map_err(|error| {
        tr!("editor-template-bad", file = path(name), cause = error.to_string())
    })?;
    Ok(RecordTemplate { mask: file.mask, record })
}

pub(crate) fn save(config: &Config, name: &str, template: &RecordTemplate) -> Result<(), String> {
    let fit = |c: char| c.is_alphanumeric() || " -_,()".contains(c);
    if name.is_empty() || !name.chars().all(fit) {
        return Err(tr!("editor-template-bad-name"));
    }
    if names(config).iter().any(|known| known == name) {
        refuse_newer(config, name)?;
    }
    let root = config.folders().last().ok_or_else(|| tr!("editor-template-no-folder"))?;
    let target = root.join(path(name));
    let record = text::to_text(&template.record);
    let file = TemplateFile { version: VERSION, mask: template.mask.clone(), record };
    let write = || -> anyhow::Result<()> {
        std::fs::create_dir_all(root.join(FOLDER))?;
        let mut temporary = tempfile::NamedTempFile::new_in(root.join(FOLDER))?;
        temporary.write_all(toml::to_string(&file)?.as_bytes())?;
        temporary.persist(&target)?;
        Ok(())
    };
    write().map_err(|error| {
        tr!("editor-template-bad", file = target.display(), cause = error.to_string())
    })
}

fn refuse_newer(config: &Config, name: &str) -> Result<(), String> {
    let (Versioned { version }, _) = config.load(&path(name)).map_err(|error| error.to_string())?;
    if version > VERSION { Err(tr!("editor-template-newer", file = path(name))) } else { Ok(()) }
}

fn path(name: &str) -> String {
    format!("{FOLDER}/{name}.toml")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_template_from_a_newer_release_is_neither_read_nor_overwritten() {
        let newer = "version = 2\nlayout = 'other'\n";
        let (config, folder) = crate::config::with_files(&[("templates/poet.toml", newer)]);
        let template =
            RecordTemplate { mask: "conor/PN".into(), record: text::record("200 #1 $a Cankar") };
        assert!(load(&config, "poet").is_err_and(|error| error.contains("newer")));
        assert!(save(&config, "poet", &template).is_err());
        assert!(save(&config, "../poet", &template).is_err());
        assert_eq!(
            std::fs::read_to_string(folder.path().join("templates/poet.toml")).unwrap(),
            newer
        );
    }
}
