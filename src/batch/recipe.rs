//! A recipe: steps in order, from a TOML file, the config folders or the command line.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use toml::Spanned;

use super::examples::Example;
use super::respell::{Respelling, RespellingFile};
use super::step::{self, ParseContext, Step, StepError};
use super::table::Table;
use super::{BatchContext, Correction, Remarks};
use crate::check::Condition;
use crate::config::{self, Config, ConfigError, Sources, restriction};
use crate::i18n::Text;
use crate::limits;
use crate::practice::Practice;
use crate::record::{Record, RecordId, Selector};
use crate::store::Store;

const FOLDER: &str = "recipes";

/// Steps that are compiled and ready for any number of records.
#[derive(Debug, Default)]
pub(crate) struct Recipe {
    when: Option<Condition>,
    /// These run before the steps.
    respellings: Vec<Respelling>,
    steps: Vec<Step>,
    /// What is doubtful in `when`.
    notes: Vec<String>,
    /// Changes that come from a spreadsheet, in the place of steps.
    pub(crate) sheet: Option<super::SheetChanges>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RecipeFile {
    #[serde(default)]
    summary: Text,
    when: Option<Spanned<String>>,
    steps: Option<Spanned<Vec<Spanned<String>>>>,
    #[serde(default)]
    respell: Vec<RespellingFile>,
    #[serde(default)]
    tables: IndexMap<String, IndexMap<String, Spanned<String>>>,
    /// They are read when they are run.
    #[serde(default, rename = "examples")]
    _examples: serde::de::IgnoredAny,
}

impl Recipe {
    /// A recipe of steps as they were typed. The files that they name are in the working folder.
    ///
    /// A mistake comes with the position of its step.
    pub(crate) fn of_steps(
        steps: &[impl AsRef<str>],
        practice: &Practice,
    ) -> Result<Self, (usize, StepError)> {
        let context =
            ParseContext { practice, folder: Path::new(""), tables: &IndexMap::new(), depth: 0 };
        let written = steps.iter().map(AsRef::as_ref).enumerate();
        let steps =
            written.map(|(at, text)| Step::parse(text, context).map_err(|error| (at, error)));
        Ok(Self { steps: steps.collect::<Result<_, _>>()?, ..Self::default() })
    }

    /// Links every field that has the heading with this key to the record `id`.
    pub(crate) fn linking_heading(key: String, id: RecordId) -> Self {
        Self { steps: vec![Step::linking_heading(key, id)], ..Self::default() }
    }

    pub(super) fn of_respelling(respelling: Respelling) -> Self {
        Self { respellings: vec![respelling], ..Self::default() }
    }

    /// A recipe that makes a spreadsheet's changes.
    pub(crate) fn of_sheet(sheet: super::SheetChanges) -> Self {
        Self { notes: sheet.notes.clone(), sheet: Some(sheet), ..Self::default() }
    }

    /// The recipe in the file `name` or, with no such file, the one of that name in the config folders.
    pub(crate) fn load(name: &Path, practice: &Practice) -> Result<Self, ConfigError> {
        Self::find(name, Path::new(""), practice, 0)
    }

    pub(super) fn nested(name: &str, from: ParseContext) -> Result<Self, ConfigError> {
        if from.depth >= limits::RECIPE_DEPTH {
            return Err(ConfigError::in_file(name, tr!("batch-recipe-circle")));
        }
        Self::find(Path::new(name), from.folder, from.practice, from.depth + 1)
    }

    /// The recipes in the config folders, built-in ones first, each with its summary or its mistake.
    pub(crate) fn list(config: &Config) -> Vec<(String, String)> {
        let described = |name: String| match config.load::<RecipeFile>(&file_name(&name)) {
            Ok((file, _)) => (name, file.summary.to_string()),
            Err(error) => (name, error.to_string()),
        };
        config.names(FOLDER).into_iter().map(described).collect()
    }

    /// The first mistake of each recipe in the config folders, and of `steps.toml`.
    pub(crate) fn lint(practice: &Practice) -> Vec<ConfigError> {
        let folders = practice.config.folders();
        let is_own = |name: &String| folders.iter().any(|it| it.join(file_name(name)).exists());
        let own = practice.config.names(FOLDER).into_iter().filter(is_own);
        let mistakes = own.filter_map(|name| Self::run_examples(&name, practice).err());
        mistakes.chain(super::step::lint(&practice.config)).collect()
    }

    /// Loads a named recipe, and returns how many examples it has passed. A file that overrides
    /// another is held only to its own examples.
    pub(super) fn run_examples(name: &str, practice: &Practice) -> Result<usize, ConfigError> {
        #[derive(Deserialize)]
        struct Examples {
            #[serde(default)]
            examples: Vec<Spanned<Example>>,
        }
        let recipe = Self::load(Path::new(name), practice)?;
        let layers = practice.config.load_layers::<Examples>(&file_name(name))?;
        let Some((Examples { examples }, sources)) = layers.last() else { return Ok(0) };
        for example in examples {
            example.get_ref().check(&recipe, practice).map_err(|it| sources.error(example, it))?;
        }
        Ok(examples.len())
    }

    /// Writes steps into the user's config folder as a new recipe, and returns its file.
    pub(crate) fn save(name: &str, steps: &[String], config: &Config) -> anyhow::Result<PathBuf> {
        let is_plain = |letter: char| letter.is_alphanumeric() || "-_ ".contains(letter);
        anyhow::ensure!(!name.is_empty() && name.chars().all(is_plain), tr!("batch-bad-name"));
        anyhow::ensure!(!config.names(FOLDER).iter().any(|it| it == name), tr!("batch-name-taken"));
        let folder =
            config.folders().last().ok_or_else(|| anyhow::anyhow!(tr!("batch-no-folder")))?;
        std::fs::create_dir_all(folder.join(FOLDER))?;
        let line =
            |step: &String| format!("    {},\n", toml::Value::from(with_absolute_paths(step)));
        let path = folder.join(file_name(name));
        std::fs::write(
            &path,
            format!("steps = [\n{}]\n", steps.iter().map(line).collect::<String>()),
        )?;
        Ok(path)
    }

    fn find(
        name: &Path,
        near: &Path,
        practice: &Practice,
        depth: usize,
    ) -> Result<Self, ConfigError> {
        let (config, path) = (&practice.config, restriction::recipe_file(&near.join(name)));
        let names = config.names(FOLDER);
        let in_config = names
            .iter()
            .find(|known| Path::new(known) == name || *name == *format!("{known}.toml"));
        let is_file = path.as_ref().is_ok_and(|path| path.is_file());
        let ((file, sources), path) = match (in_config, path) {
            (Some(name), _) if !is_file => {
                let name = file_name(name);
                let mut copies = config.folders().iter().rev().map(|folder| folder.join(&name));
                (config.load(&name)?, copies.find(|path| path.exists()).unwrap_or_default())
            }
            (_, Err(refusal)) => return Err(ConfigError::in_file(name.display(), refusal)),
            (None, Ok(path)) if !path.exists() => {
                let message = tr!("batch-no-such-recipe", known = names.join(", "));
                return Err(ConfigError::in_file(path.display(), message));
            }
            (_, Ok(path)) => (config::load_file(&path)?, path),
        };
        let is_built_in = path.as_os_str().is_empty();
        Self::compile(file, &sources, path.parent().unwrap_or(near), is_built_in, practice, depth)
    }

    fn compile(
        file: RecipeFile,
        sources: &Sources,
        folder: &Path,
        is_built_in: bool,
        practice: &Practice,
        depth: usize,
    ) -> Result<Self, ConfigError> {
        let respellings = file.respell.into_iter().map(|it| Respelling::of_file(it, practice));
        let respellings =
            respellings.collect::<Result<Vec<_>, _>>().map_err(|it| sources.error_in_file(it))?;
        match &file.steps {
            _ if !respellings.is_empty() => {}
            Some(steps) if steps.get_ref().is_empty() => {
                return Err(sources.error(steps, tr!("batch-no-steps")));
            }
            Some(_) => {}
            None => return Err(sources.error_in_file(tr!("batch-no-steps"))),
        }
        let mut tables = IndexMap::new();
        for (name, pairs) in file.tables {
            let mut table = Table::default();
            // Nobody needs to hear that a built-in recipe knows more values than the records have.
            table.name = (!is_built_in).then(|| name.clone());
            for (old, new) in pairs {
                table.add(&old, new.get_ref()).map_err(|message| sources.error(&new, message))?;
            }
            tables.insert(name, Arc::new(table));
        }
        let context = ParseContext { practice, folder, tables: &tables, depth };
        let mut count = 0;
        let steps = file.steps.iter().flat_map(Spanned::get_ref).map(|text| {
            // Only the outermost step is quoted, so that one mistake is shown with one mark.
            let message_of =
                |error: StepError| if depth == 0 { error.to_string() } else { error.message };
            let step = Step::parse(text.get_ref(), context)
                .map_err(|error| sources.error(text, message_of(error)))?;
            count += step.step_count();
            match count > limits::RECIPE_STEPS {
                true => Err(sources.error(text, tr!("limit-steps", limit = limits::RECIPE_STEPS))),
                false => Ok(step),
            }
        });
        let mut recipe =
            Self { respellings, steps: steps.collect::<Result<_, _>>()?, ..Self::default() };
        if let Some(text) = file.when {
            let (step, targets) = (text.get_ref().clone(), recipe.targets());
            let when = step::condition(&step, &[], &targets, practice, &mut recipe.notes);
            recipe.when = Some(when.map_err(|error| {
                let error = StepError { step, at: error.at, message: error.message };
                sources.error(&text, error.to_string())
            })?);
        }
        Ok(recipe)
    }

    /// What to tell the user before it runs, such as that `001c is M` finds only faulty records.
    pub(crate) fn notes(&self) -> Vec<String> {
        let all = self.notes.iter().cloned().chain(self.steps.iter().flat_map(Step::notes));
        all.collect::<IndexSet<_>>().into_iter().collect()
    }

    /// A sentence for a spreadsheet, or for each table with unused rows. Ask once all records are seen.
    pub(crate) fn unused_rows(&self) -> Vec<String> {
        let sentences = self.tables().into_iter().filter_map(Table::unused_rows);
        let sentences = sentences.chain(self.sheet.as_ref().map(super::SheetChanges::counts));
        let sentences = sentences.chain(self.respellings.iter().filter_map(Respelling::left_alone));
        sentences.collect::<IndexSet<_>>().into_iter().collect()
    }

    pub(super) fn step_count(&self) -> usize {
        self.steps.iter().map(Step::step_count).sum()
    }

    pub(crate) fn deletes_records(&self) -> bool {
        self.steps.iter().any(Step::deletes_records)
    }

    pub(super) fn links_headings(&self) -> bool {
        self.steps.iter().any(Step::links_headings)
    }

    pub(super) fn objection_to_all_records(&self) -> Option<String> {
        self.steps.iter().find_map(Step::objection_to_all_records).filter(|_| self.when.is_none())
    }

    /// Fails if the recipe must not run in this store. `is_for_all` says whether it is to run on
    /// every record, and is asked only if that matters.
    pub(crate) fn require_runnable(
        &self,
        store: &Store,
        is_for_all: impl FnOnce() -> anyhow::Result<bool>,
    ) -> anyhow::Result<()> {
        anyhow::ensure!(
            !self.links_headings() || store.catalog().is_ok(),
            tr!("linking-no-catalog")
        );
        match self.objection_to_all_records() {
            Some(objection) if is_for_all()? => Err(anyhow::anyhow!(objection)),
            _ => Ok(()),
        }
    }

    pub(super) fn targets(&self) -> Vec<Selector> {
        self.steps.iter().flat_map(Step::targets).collect()
    }

    pub(super) fn tables(&self) -> Vec<&Table> {
        self.steps.iter().flat_map(Step::tables).collect()
    }

    /// What the recipe makes of a record, checked; none if it leaves the record as it is.
    pub(crate) fn correct(&self, record: &Record, context: BatchContext) -> Option<Correction> {
        self.correct_with_remarks(record, context, &mut Remarks::default())
    }

    /// The same. `remarks` gets what the steps have to say even of a record that does not change.
    pub(crate) fn correct_with_remarks(
        &self,
        record: &Record,
        context: BatchContext,
        remarks: &mut Remarks,
    ) -> Option<Correction> {
        let mut changed = Cow::Borrowed(record);
        self.run(&mut changed, context, remarks);
        if let Some(reason) = remarks.refusal.take() {
            return Some(Correction::refused(record, context, reason));
        }
        if let Some(if_linked) = remarks.deletion {
            *remarks = Remarks::default();
            return Some(Correction::deleting(record, if_linked, context));
        }
        let Cow::Owned(after) = changed else { return None };
        let mut correction = Correction::between(record, after, context)?;
        correction.choices = std::mem::take(&mut remarks.choices).into_iter().collect();
        correction.linked = std::mem::take(&mut remarks.linked);
        Some(correction)
    }

    pub(super) fn run(
        &self,
        record: &mut Cow<Record>,
        context: BatchContext,
        remarks: &mut Remarks,
    ) {
        if self.when.as_ref().is_none_or(|when| when.holds(context.subject(record).at_record())) {
            let size_before = record.plain_size();
            if let Err(reason) =
                self.respellings.iter().try_for_each(|it| it.apply(record, context))
            {
                remarks.refusal = Some(reason);
            }
            for step in &self.steps {
                step.apply(record, context, remarks);
                // Ten steps that each make a value ten times as long would fill the memory.
                if let Cow::Owned(changed) = record
                    && let Some(excess) = changed.excess_if_grown(size_before)
                {
                    remarks.refusal.get_or_insert_with(|| excess.to_string());
                    return;
                }
            }
        }
    }
}

/// Makes the file names in a step absolute. A typed step looks for them in the working folder, but a
/// saved recipe would look in its own.
fn with_absolute_paths(step: &str) -> String {
    let Ok(file) = regex::Regex::new(r#"\b(through|run)\s+(?:"((?:[^"]|"")*)"|(\S+))"#) else {
        return step.to_owned();
    };
    let whole = |found: &regex::Captures| {
        let name = found.get(2).or(found.get(3)).map_or("", |it| it.as_str()).replace("\"\"", "\"");
        let path = restriction::user_file(name.as_ref()).ok();
        match path.and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file()) {
            Some(path) => format!("{} {}", &found[1], super::quoted(&path.to_string_lossy())),
            None => found[0].to_owned(),
        }
    };
    file.replace_all(step, whole).into_owned()
}

fn file_name(name: &str) -> String {
    format!("{FOLDER}/{name}.toml")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kept_step_finds_its_table_from_any_folder() {
        let here = Path::new("Cargo.toml").canonicalize().unwrap();
        let expected = format!("map 210c through \"{}\" when has 700", here.display());
        assert_eq!(with_absolute_paths("map 210c through Cargo.toml when has 700"), expected);
        assert_eq!(with_absolute_paths("run \"tidy\""), "run \"tidy\"");
    }
}
