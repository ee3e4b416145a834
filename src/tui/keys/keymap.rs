//! The keys in force, from `keymaps/*.toml`.
//!
//! Files lie over one another: the keymap that is extended, then the built-in file, the site's and
//! the user's. A later file may take a key over. Within one file, a key has one meaning.

use std::fmt;

use crossterm::event::{KeyCode, KeyModifiers};
use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::{Key, Keyboard};
use crate::config::{Config, ConfigError, Sources};
use crate::tui::Command;

const FOLDER: &str = "keymaps";
const UNBOUND: &str = "none";
/// With these and the arrows, every other command can be reached.
const NEEDED: [(Command, KeymapSection); 4] = [
    (Command::Palette, KeymapSection::Record),
    (Command::Palette, KeymapSection::List),
    (Command::Accept, KeymapSection::List),
    (Command::Down, KeymapSection::List),
];

/// Keys that the first release left free. A user's file may give one of them a command, or start a
/// sequence with it, without freeing it first, or a file that was right then would no longer load.
const ONCE_FREE: [&str; 6] = ["Ctrl-5", "Insert", "F11", "Shift-F1", "Shift-F10", "Ctrl-Space"];

/// Which section of the keymap holds on a screen, besides `[everywhere]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeymapSection {
    Record,
    List,
}

type KeyTable = IndexMap<String, Spanned<String>>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct KeymapFile {
    extends: Option<Spanned<String>>,
    everywhere: KeyTable,
    record: KeyTable,
    list: KeyTable,
}

/// One key, or a few that are pressed in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sequence(Vec<Key>);

impl Sequence {
    pub(crate) fn short_name(&self) -> String {
        self.0.iter().map(|key| key.short_name()).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.0.iter().map(Key::to_string).collect::<Vec<_>>().join(" "))
    }
}

#[derive(Clone, Debug)]
struct Binding {
    keys: Sequence,
    section: KeymapSection,
    /// None unbinds the key.
    command: Option<Command>,
    /// The file and the line.
    origin: ConfigError,
}

/// What the keys pressed so far mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyMatch {
    Command(Command),
    /// They start a longer sequence.
    Unfinished,
    Nothing,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Keymap {
    /// Those of later files first, so that the hint bar shows the keys that the user chose.
    bindings: Vec<Binding>,
    keyboard: Keyboard,
}

impl Keymap {
    pub(crate) fn load(config: &Config, name: &str) -> Result<Self, ConfigError> {
        let whole = |message| ConfigError::in_file(format!("{FOLDER}/{name}.toml"), message);
        let mut keymap = Self::default();
        keymap.add(config, name, &whole, &mut Vec::new())?;
        keymap.check_sequences()?;
        match NEEDED
            .iter()
            .find(|(command, section)| keymap.keys_for(*command, *section).next().is_none())
        {
            Some((command, _)) => Err(whole(tr!("keys-needed", command = command.name()))),
            None => Ok(keymap),
        }
    }

    /// From now on the keymap names the keys that this keyboard can send.
    pub(crate) fn on(self, keyboard: Keyboard) -> Self {
        Self { keyboard, ..self }
    }

    pub(crate) fn uses_alt(&self) -> bool {
        let mut keys = self.in_force(KeymapSection::Record).flat_map(|(keys, _)| &keys.0);
        keys.any(|key| key.modifiers == KeyModifiers::ALT)
    }

    pub(crate) fn meaning(&self, pressed: &[Key], section: KeymapSection) -> KeyMatch {
        let pressed: Vec<Key> = pressed.iter().map(|key| key.folded()).collect();
        let found = self.in_force(section).find(|(keys, _)| keys.0.starts_with(&pressed));
        match found {
            Some((keys, command)) if keys.0 == pressed => KeyMatch::Command(command),
            Some(_) => KeyMatch::Unfinished,
            None => word_move(&pressed).map_or(KeyMatch::Nothing, KeyMatch::Command),
        }
    }

    /// The command's keys that arrive from this keyboard, or all of them if none does.
    pub(crate) fn keys_for(
        &self,
        command: Command,
        section: KeymapSection,
    ) -> impl Iterator<Item = &Sequence> {
        let all = move || self.in_force(section).filter(move |it| it.1 == command).map(|it| it.0);
        let arrives = |keys: &Sequence| keys.0.iter().all(|key| self.keyboard.can_send(*key));
        let has_one = all().any(arrives);
        all().filter(move |keys| !has_one || arrives(keys))
    }

    /// All of a command's keys: `F2, Ctrl-S`.
    pub(crate) fn listed(&self, command: Command, section: KeymapSection) -> String {
        self.keys_for(command, section).map(Sequence::to_string).collect::<Vec<_>>().join(", ")
    }

    fn in_force(&self, section: KeymapSection) -> impl Iterator<Item = (&Sequence, Command)> {
        let here = self.bindings.iter().filter(move |binding| binding.section == section);
        here.filter_map(|binding| Some((&binding.keys, binding.command?)))
    }

    fn add(
        &mut self,
        config: &Config,
        name: &str,
        asked_at: &dyn Fn(String) -> ConfigError,
        extending: &mut Vec<String>,
    ) -> Result<(), ConfigError> {
        let known = config.names(FOLDER);
        if !known.iter().any(|known| known == name) {
            return Err(asked_at(tr!(
                "keys-no-such-keymap",
                name = name,
                known = known.join(", ")
            )));
        }
        if extending.iter().any(|earlier| earlier == name) {
            return Err(asked_at(tr!("keys-extends-itself", name = name)));
        }
        extending.push(name.to_owned());
        let (file, sources) = config.load::<KeymapFile>(&format!("{FOLDER}/{name}.toml"))?;
        if let Some(base) = &file.extends {
            self.add(config, base.get_ref(), &|message| sources.error(base, message), extending)?;
        }
        let bindings = read(&file, &sources)?;
        for layer in bindings.chunk_by(|one, other| one.origin.file == other.origin.file) {
            self.lay_over(layer)?;
        }
        Ok(())
    }

    fn lay_over(&mut self, layer: &[Binding]) -> Result<(), ConfigError> {
        let same_key =
            |one: &Binding, other: &Binding| one.keys == other.keys && one.section == other.section;
        for (at, binding) in layer.iter().enumerate() {
            if let Some(earlier) = layer[..at].iter().find(|earlier| same_key(earlier, binding)) {
                return Err(binding.clash(earlier));
            }
        }
        let gives_way = |old: &Binding, new: &Binding| {
            old.section == new.section
                && (new.keys.0.starts_with(&old.keys.0) || old.keys.0.starts_with(&new.keys.0))
                && old.keys.0.first().is_some_and(|key| ONCE_FREE.contains(&&*key.to_string()))
        };
        self.bindings
            .retain(|old| !layer.iter().any(|new| same_key(old, new) || gives_way(old, new)));
        self.bindings.splice(0..0, layer.iter().cloned());
        Ok(())
    }

    /// A key that is a command cannot also start a sequence.
    fn check_sequences(&self) -> Result<(), ConfigError> {
        let bound: Vec<_> =
            self.bindings.iter().filter(|binding| binding.command.is_some()).collect();
        for (at, newer) in bound.iter().enumerate() {
            let overlaps = |older: &&&Binding| {
                older.section == newer.section
                    && older.keys.0.iter().zip(&newer.keys.0).all(|(one, other)| one == other)
            };
            if let Some(older) = bound[at + 1..].iter().find(overlaps) {
                return Err(newer.clash(older));
            }
        }
        Ok(())
    }
}

impl Binding {
    fn clash(&self, other: &Self) -> ConfigError {
        let message = tr!(
            "keys-clash",
            key = self.keys.to_string(),
            other = other.keys.to_string(),
            command = other.command.map_or(UNBOUND, Command::name),
            place = format!("{}:{}", other.origin.file, other.origin.line.unwrap_or_default()),
        );
        ConfigError { message, ..self.origin.clone() }
    }
}

/// Option-Left and Option-Right move by words on a Mac, unless the keymap gives them a command.
/// Its terminals send them as Alt-B and Alt-F, or as Alt with the arrow.
fn word_move(pressed: &[Key]) -> Option<Command> {
    let [Key { code, modifiers: KeyModifiers::ALT }] = pressed else { return None };
    match code {
        KeyCode::Char('b') | KeyCode::Left => Some(Command::WordLeft),
        KeyCode::Char('f') | KeyCode::Right => Some(Command::WordRight),
        _ => None,
    }
}

/// The lines of the merged files, in the order in which they were written.
fn read(file: &KeymapFile, sources: &Sources) -> Result<Vec<Binding>, ConfigError> {
    let tables: [(&KeyTable, &[KeymapSection]); 3] = [
        (&file.everywhere, &[KeymapSection::Record, KeymapSection::List]),
        (&file.record, &[KeymapSection::Record]),
        (&file.list, &[KeymapSection::List]),
    ];
    let mut lines: Vec<_> = (tables.into_iter())
        .flat_map(|(table, sections)| table.iter().map(move |(keys, name)| (keys, name, sections)))
        .collect();
    lines.sort_by_key(|(_, name, _)| name.span().start);
    let mut bindings = Vec::new();
    for (keys, name, sections) in lines {
        let here = |message| sources.error(name, message);
        let keys = sequence(keys).map_err(here)?;
        let named = Some(name.get_ref()).filter(|name| *name != UNBOUND);
        let command = named.map(|name| name.parse()).transpose().map_err(here)?;
        let origin = here(String::new());
        let bind =
            |&section| Binding { keys: keys.clone(), section, command, origin: origin.clone() };
        bindings.extend(sections.iter().map(bind));
    }
    Ok(bindings)
}

fn sequence(text: &str) -> Result<Sequence, String> {
    let keys = text.split_whitespace().map(str::parse).collect::<Result<Vec<Key>, _>>()?;
    let first = keys.first().ok_or_else(|| tr!("keys-no-such-key", key = text))?;
    if first.typed().is_some() {
        return Err(tr!("keys-types", key = first.to_string()));
    }
    match keys.iter().find_map(|key| Some((key, key.sent_as()?))) {
        Some((key, sent)) => {
            Err(tr!("keys-sent-as", key = key.to_string(), sent = sent.to_string()))
        }
        None => Ok(Sequence(keys)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::with_files;

    fn with_own(lines: &str) -> Result<Keymap, ConfigError> {
        let (config, _folder) = with_files(&[("keymaps/default.toml", lines)]);
        Keymap::load(&config, "default")
    }

    fn meaning(keymap: &Keymap, keys: &str, section: KeymapSection) -> KeyMatch {
        keymap.meaning(&sequence(keys).unwrap().0, section)
    }

    #[test]
    fn a_users_file_changes_single_keys() {
        let keymap =
            with_own("[everywhere]\nctrl-s = 'search'\nF5 = 'save'\n[record]\nF1 = 'none'")
                .unwrap();
        assert_eq!(
            meaning(&keymap, "Ctrl-S", KeymapSection::List),
            KeyMatch::Command(Command::Search)
        );
        assert_eq!(keymap.listed(Command::Save, KeymapSection::Record), "F5, F2");
        assert_eq!(keymap.listed(Command::AddField, KeymapSection::Record), "");
        assert_eq!(meaning(&keymap, "F1", KeymapSection::Record), KeyMatch::Nothing);
        assert_eq!(meaning(&keymap, "F1", KeymapSection::List), KeyMatch::Command(Command::Help));
    }

    #[test]
    fn mistakes_name_their_file_and_line() {
        for (lines, line, words) in [
            ("[record]\n\nF11 = 'sav'", 3, "Did you mean \"save\""),
            ("[record]\nCtl-S = 'save'", 2, "\"Ctl-S\" is not a key"),
            ("[record]\ny = 'save'", 2, "Y types"),
            ("[record]\nCtrl-I = 'save'", 2, "as Tab"),
            ("[record]\nF11 = 'save'\nf11 = 'undo'", 3, "clashes with F11"),
            ("[everywhere]\nF11 = 'save'\n[list]\nF11 = 'undo'", 4, "default.toml:2"),
            ("[record]\n'Ctrl-X 2' = 'save'", 2, "cut-field"),
            ("\n[recrod]\nF11 = 'save'", 2, "recrod"),
            ("extends = 'default'", 1, "extends itself"),
            ("extends = 'vi'", 1, "no keymap"),
        ] {
            let error = with_own(lines).unwrap_err();
            assert!(error.file.starts_with('/'), "{error}");
            assert_eq!(error.line, Some(line), "{error}");
            assert!(error.message.contains(words), "{error}");
        }
    }

    #[test]
    fn a_sequence_on_a_key_that_was_free_still_loads() {
        let keymap = with_own("[record]\n'F11 1' = 'save'\n'Ctrl-Space s' = 'save'").unwrap();
        let meant = |keys| meaning(&keymap, keys, KeymapSection::Record);
        assert_eq!(meant("F11 1"), KeyMatch::Command(Command::Save));
        assert_eq!(meant("Shift-F1"), KeyMatch::Command(Command::ToggleText));
    }

    #[test]
    fn the_key_that_starts_the_second_keys_can_still_be_the_users() {
        let save = KeyMatch::Command(Command::Save);
        for keys in ["Ctrl-]", "Ctrl-] s", "Ctrl-] Left", "Ctrl-] Left Left", "Alt-B"] {
            let keymap = with_own(&format!("[everywhere]\n'{keys}' = 'save'")).unwrap();
            assert_eq!(meaning(&keymap, keys, KeymapSection::Record), save, "{keys}");
        }
    }

    #[test]
    fn the_palette_keeps_a_key() {
        assert!(with_own("[record]\nCtrl-P = 'up'").unwrap_err().message.contains("palette"));
    }

    #[test]
    fn emacs_saves_with_two_keys() {
        let keymap = Keymap::load(&Config::default(), "emacs").unwrap();
        assert_eq!(meaning(&keymap, "Ctrl-X", KeymapSection::Record), KeyMatch::Unfinished);
        assert_eq!(
            meaning(&keymap, "Ctrl-X Ctrl-S", KeymapSection::Record),
            KeyMatch::Command(Command::Save)
        );
    }

    #[test]
    fn without_function_keys_nothing_is_lost() {
        let load = |name| Keymap::load(&Config::default(), name).unwrap();
        let (default, plain) = (load("default"), load("no-function-keys"));
        for section in [KeymapSection::Record, KeymapSection::List] {
            for (_, command) in default.in_force(section) {
                assert_ne!(plain.listed(command, section), "", "{command}");
            }
            for (keys, _) in plain.in_force(section) {
                assert!(!keys.0.iter().any(|key| matches!(key.code, KeyCode::F(_))), "{keys}");
            }
        }
    }
}
