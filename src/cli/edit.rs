//! The commands that open the editor: `maska`, `maska new` and `maska edit`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, bail};

use super::context::select;
use super::input::InputOptions;
use super::{Context, Outcome};
use crate::practice::Practice;
use crate::record::RecordId;
use crate::store::{BookFinder, Store, UserData};
use crate::tui::fetch::isbn_list;
use crate::tui::form::masks;
use crate::tui::screens::history::HistoryScreen;
use crate::tui::screens::{browser, drafts, file_list, first_run};
use crate::tui::terminal::{self, Capabilities};
use crate::tui::{self, App, Keymap, batch, form};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A file of records, or the ID of a record in the catalogue
    #[arg(value_name = "FILE|ID", required_unless_present = "query")]
    target: Option<PathBuf>,
    /// Go through the records that a search finds, in the file or the catalogue, as a worklist
    #[arg(long)]
    query: Option<String>,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(clap::Args)]
pub(super) struct NewArgs {
    /// The mask, such as PN, M or sgc/GN [default: chosen from a list]
    mask: Option<String>,
    /// Start from this template, with its mask
    #[arg(long, value_name = "NAME", conflicts_with = "mask")]
    template: Option<String>,
    /// Catalogue the books in a file of ISBNs, as a worklist
    #[arg(long, value_name = "FILE", conflicts_with_all = ["mask", "template"])]
    isbns: Option<PathBuf>,
}

pub(super) fn browse(context: &Context) -> Result<Outcome> {
    let editor = EditorSetup::new(context)?;
    if let Some(catalog) = context.existing_catalog()? {
        return editor.run(
            Arc::clone(catalog.practice()),
            Store::of_catalog(catalog),
            browser::open,
        );
    }
    context.refuse_new_network_catalog()?;
    let (path, practice) = (context.catalog_path().display().to_string(), context.practice()?);
    let own = context.with_profile(&practice.definitions.profile.name);
    let create = move |profile: &str| own.with_profile(profile).catalog();
    editor.run(practice, Store::default(), |ctx| {
        first_run::open(path, Box::new(create), ctx);
        Ok(())
    })
}

pub(super) fn new(args: NewArgs, context: &Context) -> Result<Outcome> {
    if let Some(path) = &args.isbns {
        return new_from_isbns(path, context);
    }
    let practice = context.practice()?;
    let named = args.mask.map(|name| practice.definitions.mask_or_error(&name).cloned());
    let mask = named.transpose().map_err(anyhow::Error::msg)?;
    let folders = UserData { folder: data_folder()? }.config_folders(&context.config);
    let start = match &args.template {
        Some(name) => Some(form::load_template(name, &folders, &practice)?),
        None => mask.map(|mask| (mask.new_record(), mask)),
    };
    let editor = EditorSetup::new(context)?;
    editor.run(practice, Store::of_catalog(context.catalog()?), |ctx| {
        match start {
            Some((record, mask)) => form::open(ctx.store.new_record(record, &mask), ctx),
            None => masks::new_record(None, ctx),
        }
        Ok(())
    })
}

/// Without a terminal, the worklist is only stored, for the editor to open later.
fn new_from_isbns(path: &Path, context: &Context) -> Result<Outcome> {
    // A mistyped name must not leave a new catalogue behind.
    path.metadata().with_context(|| path.display().to_string())?;
    let (practice, store) = (context.practice()?, Store::of_catalog(context.catalog()?));
    let mut file = BookFinder::new(&store, &practice)?.read_file(path)?;
    file.left_out.iter().chain([&file.summary]).for_each(super::print_message);
    let outcome = Outcome::faults_if(!file.left_out.is_empty());
    if file.list.len() == 0 {
        return Ok(outcome);
    }
    if std::io::stdout().is_terminal() {
        EditorSetup::new(context)?.run(practice, store, |ctx| isbn_list::start(file, ctx))?;
        return Ok(outcome);
    }
    UserData { folder: data_folder()? }.start_worklist(&mut file.list)?;
    super::print_message(tr!("isbn-list-stored"));
    Ok(outcome)
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let Some(target) = &args.target else {
        let store = Store::of_catalog(context.required_catalog()?);
        return worklist(&args.query.unwrap_or_default(), store, context);
    };
    match target.to_str().and_then(|text| text.parse().ok()) {
        _ if target.as_os_str() == "-" => bail!(tr!("edit-needs-file")),
        Some(id) if !target.is_file() && args.query.is_none() => stored(id, context),
        _ if target.exists() => file(target, &args, context),
        _ => bail!(tr!("edit-no-such-thing", name = target.display())),
    }
}

fn file(path: &Path, args: &Args, context: &Context) -> Result<Outcome> {
    let practice = context.practice()?;
    let store = Store::of_file(
        path,
        args.input.encoding,
        Arc::clone(&practice),
        context.existing_catalog()?,
    );
    let store = store.with_context(|| path.display().to_string())?;
    match &args.query {
        Some(query) => worklist(query, store, context),
        None => EditorSetup::new(context)?.run(practice, store, file_list::open),
    }
}

fn stored(id: RecordId, context: &Context) -> Result<Outcome> {
    let catalog = context.required_catalog()?;
    let entry = catalog.get(id)?.ok_or_else(|| anyhow!(tr!("store-no-such-record", id = id)))?;
    let editor = EditorSetup { only_record: Some(id), ..EditorSetup::new(context)? };
    editor.run(context.practice()?, Store::of_catalog(catalog), |ctx| {
        if entry.deleted {
            HistoryScreen::open(id, ctx)?;
            ctx.inform(tr!("edit-deleted", id = id));
        } else {
            form::open(ctx.store.open(id)?, ctx);
        }
        Ok(())
    })
}

fn worklist(query: &str, store: Store, context: &Context) -> Result<Outcome> {
    let selection = select(&store, Some(query))?;
    let (numbers, unreadable) =
        (store.numbers(&selection)?, batch::unreadable_note(&selection.unreadable));
    if numbers.is_empty() {
        unreadable.iter().for_each(super::print_message);
        super::print_message(tr!("edit-nothing-found"));
        return Ok(Outcome::faults_if(unreadable.is_some()));
    }
    EditorSetup::new(context)?.run(context.practice()?, store, |ctx| {
        batch::worklist::start(query.to_owned(), None, numbers, ctx)?;
        // The editor's screen hides what was printed before it.
        let notes: Vec<_> = selection.notes.into_iter().chain(unreadable).collect();
        if !notes.is_empty() {
            ctx.warn(notes.join(" "));
        }
        Ok(())
    })
}

fn data_folder() -> Result<PathBuf> {
    crate::config::data_folder().ok_or_else(|| anyhow!(tr!("edit-no-data-folder")))
}

/// What must be in order before anything is created or the terminal is touched.
struct EditorSetup {
    keymap: Keymap,
    capabilities: Capabilities,
    data_folder: PathBuf,
    /// The one record that was asked for. The drafts of others are then not offered.
    only_record: Option<RecordId>,
    network_warning: Option<String>,
}

impl EditorSetup {
    fn new(context: &Context) -> Result<Self> {
        let keymap = Keymap::load(&context.config, &context.settings.keymap)?;
        let capabilities = Capabilities::detect(&context.settings)?;
        Ok(Self {
            keymap: keymap.on(capabilities.keyboard),
            capabilities,
            data_folder: data_folder()?,
            only_record: None,
            network_warning: context.network_warning(),
        })
    }

    fn run(
        self,
        practice: Arc<Practice>,
        store: Store,
        start: impl FnOnce(&mut tui::Context) -> Result<()>,
    ) -> Result<Outcome> {
        let mut app =
            App::new(tui::Context::new(practice, store, self.keymap, self.data_folder)?, |ctx| {
                start(ctx)?;
                drafts::offer_for(self.only_record, ctx);
                Ok(())
            })?;
        if let Some(warning) = self.network_warning {
            app.ctx.warn_first(warning);
        }
        terminal::run(app, self.capabilities)?;
        Ok(Outcome::Done)
    }
}
