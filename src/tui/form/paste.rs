//! A paste in an open record. Tagged text or a card becomes a proposal, and any other text is typed.

use anyhow::{Result, anyhow, ensure};
use indexmap::IndexSet;

use super::proposal::{Answer, ProposalScreen};
use super::{RecordForm, into_anyhow};
use crate::check::Lookup;
use crate::editor::Proposal;
use crate::format::Mask;
use crate::letters::{is_invisible, without_non_sorting_marks};
use crate::parse::{self, Parsed, ParsedRecord, Target};
use crate::record::Dialect;
use crate::sru::FetchRules;
use crate::tui::input::one_line;
use crate::tui::widgets::{Dialog, Item, Picker};
use crate::tui::{Command, Context, KeymapSection};

impl RecordForm {
    pub(super) fn paste(&mut self, text: String, ctx: &mut Context) -> Result<()> {
        ensure!(!self.editor.is_read_only(), tr!("editor-read-only"));
        parse::check_size(&text).map_err(|refusal| anyhow!("{refusal}"))?;
        let has_subfields = self.editor.field().is_some_and(|field| field.control.is_none());
        let target = Target {
            practice: &ctx.practice,
            mask: Some(self.editor.mask()),
            field: self.editor.head().map(|head| head.tag).filter(|_| has_subfields),
        };
        let offered = match parse::read(&text, &target) {
            Ok(Parsed::Text) => return self.paste_plain(&text, false, ctx),
            Ok(Parsed::Subfields { lead, subfields, guesses }) => {
                let others = ctx.store.lookup_for(&self.opened.origin);
                let proposal = self.editor.propose_subfields(&lead, subfields, guesses, &*others);
                drop(others);
                into_anyhow(proposal).map(|proposal| self.show(proposal, Some(text.clone()), ctx))
            }
            Ok(Parsed::Records(records)) => self.offer_one_of(records, text.clone(), ctx),
            Err(refusal) => Err(anyhow!("{refusal}")),
        };
        if let Err(reason) = offered {
            let dialog = Dialog::new(tr!("paste-not-read"), &format!("{reason:#}"))
                .cancel(tr!("paste-drop"))
                .choice(tr!("paste-keep-as-text"), ());
            ctx.ask(dialog, move |form: &mut Self, (), ctx| form.paste_plain(&text, true, ctx));
        }
        Ok(())
    }

    /// Types the text, and says so if invisible characters were taken out of it. Only the record as
    /// text can take its line breaks, and it takes `$` for a subfield only if the text `is_tagged`.
    fn paste_plain(&mut self, text: &str, is_tagged: bool, ctx: &mut Context) -> Result<()> {
        let (editor, clean) = (&mut self.editor, parse::clean(text));
        into_anyhow(match self.text.as_mut().map(|mode| &mut mode.text) {
            None => editor.paste_text(&mut self.input, &one_line(&clean)),
            Some(text) if text.is_in_value() && !is_tagged => {
                text.insert_value(editor, &mut self.input, &one_line(&clean))
            }
            Some(text) => {
                let lines: Vec<String> = clean.split('\n').map(one_line).collect();
                text.insert(editor, &mut self.input, &lines.join("\n"))
            }
        })?;
        let invisible = text.trim_start_matches('\u{feff}').chars().filter(|&it| is_invisible(it));
        let names: IndexSet<String> =
            invisible.map(|it| format!("U+{:04X}", u32::from(it))).collect();
        if !names.is_empty() {
            ctx.inform(tr!("paste-cleaned", characters = Vec::from_iter(names).join(", ")));
        }
        Ok(())
    }

    /// Offers the one record, or first asks which of several is meant.
    fn offer_one_of(
        &mut self,
        mut records: Vec<ParsedRecord>,
        text: String,
        ctx: &mut Context,
    ) -> Result<()> {
        let count = records.len();
        if count == 1 {
            return self.offer(records.remove(0), Some(text), ctx);
        }
        let items = records.into_iter().zip(1..).map(|(mut parsed, number): (_, usize)| {
            let is_foreign = parsed.record.dialect() != Dialect::Comarc;
            let converted = is_foreign.then(|| ctx.crosswalks().to_comarc(&parsed.record).ok());
            let converted = converted.flatten().map(|it| it.record);
            let record = converted.as_ref().unwrap_or(&parsed.record);
            let heading = ctx.practice.displays.heading(record, self.editor.mask());
            let first = parsed.record.fields.first().map(crate::codec::text::field_line);
            let heading = match heading.is_empty() {
                true => first.unwrap_or_default(),
                false => without_non_sorting_marks(&heading).into_owned(),
            };
            parsed.notes.insert(0, tr!("paste-one-of", number = number, count = count));
            Item::new(number, heading, parsed)
        });
        let picker = Picker::new(tr!("paste-which", count = count), items);
        ctx.ask(picker, |form: &mut Self, parsed, ctx| form.offer(parsed, Some(text), ctx));
        Ok(())
    }

    /// Shows what the fields would do to the record, and lets the user take them. If they were
    /// read from a `plain` text, the user can have that typed instead.
    pub(crate) fn offer(
        &mut self,
        mut parsed: ParsedRecord,
        plain: Option<String>,
        ctx: &mut Context,
    ) -> Result<()> {
        let others = ctx.store.lookup_for(&self.opened.origin);
        if self.editor.dialect() == Dialect::Comarc {
            convert(&mut parsed, self.editor.mask(), &*others, ctx)?;
        }
        parsed.complete(&ctx.practice, &*others);
        let proposal = self.editor.propose(parsed, &*others);
        drop(others);
        self.show(into_anyhow(proposal)?, plain, ctx);
        Ok(())
    }

    pub(super) fn show(&self, proposal: Proposal, plain: Option<String>, ctx: &mut Context) {
        let screen = ProposalScreen::new(&proposal, plain.is_some());
        ctx.ask(screen, |form: &mut Self, answer, ctx| {
            if let (Answer::PlainText, Some(text)) = (answer, plain) {
                return form.paste_plain(&text, true, ctx);
            }
            let said = match proposal.differences.is_empty() {
                true => tr!("proposal-nothing-new"),
                false => {
                    tr!("proposal-taken", key = ctx.key_for(Command::Undo, KeymapSection::Record))
                }
            };
            form.take(proposal, said, ctx)
        });
    }

    /// Accepts the proposal. The message is `said`, and how many places are to be reviewed.
    pub(super) fn take(
        &mut self,
        proposal: Proposal,
        mut said: String,
        ctx: &mut Context,
    ) -> Result<()> {
        let count = proposal.reviews().count();
        if count > 0 && !proposal.differences.is_empty() {
            let key = ctx.key_for(Command::NextFinding, KeymapSection::Record);
            said = format!("{said} {}", tr!("proposal-to-review", count = count, key = key));
        }
        into_anyhow(self.editor.accept(proposal))?;
        self.after_input(ctx);
        ctx.inform(said);
        Ok(())
    }
}

/// Turns UNIMARC or MARC 21 into COMARC, and links its names as a fetched record's are linked.
/// What has no place in COMARC is named in the notes.
fn convert(
    parsed: &mut ParsedRecord,
    mask: &Mask,
    others: &dyn Lookup,
    ctx: &Context,
) -> Result<()> {
    let (crosswalks, record) = (ctx.crosswalks(), &parsed.record);
    let fields = record.leader.is_none().then(|| crosswalks.marc21_fields(record, mask));
    let (converted, note) = match (fields.transpose()?.flatten(), record.dialect()) {
        (Some(fields), _) => (fields, tr!("paste-marc21")),
        (None, Dialect::Comarc) => return Ok(()),
        (None, Dialect::Unimarc) => {
            (into_anyhow(crosswalks.to_comarc(record))?, tr!("paste-converted"))
        }
        (None, Dialect::Marc21) => {
            (into_anyhow(crosswalks.to_comarc(record))?, tr!("paste-marc21"))
        }
    };
    parsed.notes.push(note);
    // The fields have moved, so each guess is named by its former tag.
    for review in std::mem::take(&mut parsed.reviews) {
        let tag = parsed.record.fields.get(review.field).map(|field| field.tag.to_string());
        parsed.notes.push(format!("{}: {}", tag.unwrap_or_default(), review.reason));
    }
    let left_out = converted.left_out.iter();
    parsed.notes.extend(left_out.map(|it| tr!("paste-left-out", what = it.to_string())));
    parsed.record = converted.record;
    // As in a fetched record, the other library's status and language of cataloguing stay behind.
    // They are named unless the mask starts with the same values.
    for path in FetchRules::load(&ctx.practice.config, &mask.format.name)?.never_taken {
        for field in parsed.record.fields.iter_mut().filter(|it| path.tag.matches(it.tag)) {
            let (tag, left) =
                (field.tag, field.subfields.extract_if(.., |it| Some(it.code) == path.code));
            let names = left.filter(|it| it.value() != mask.default(tag, it.code));
            let names = names.map(|it| format!("{tag}${} {}", it.code, it.value()));
            parsed.notes.extend(names.map(|what| tr!("paste-left-out", what = what)));
        }
    }
    parsed.link_headings(&ctx.practice, mask, others);
    Ok(())
}
