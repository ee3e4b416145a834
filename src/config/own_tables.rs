//! Keeps a library's own tables apart from the built-in ones that took their names later.
//!
//! A library's files are merged key by key over the built-in ones. But a library may have defined
//! an index `DOI=` or a field 676 before maska had one. Merged, it would gain keys that its author
//! never saw. So a complete table of a library replaces a built-in one that the first release
//! lacked. An incomplete one only changes the built-in table, as usual.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

const VERSION_1_NAMES: &str = include_str!("version-1-names.txt");

/// The keys of a rule's fix, by the action that they belong to.
const FIX_ACTIONS: [&[&str]; 4] = [&["set", "to"], &["delete"], &["replace", "with"], &["call"]];

/// Takes out of `built_in` what must not be mixed with `own`. `file` is the name of one of the
/// built-in files that the table was read from.
pub(super) fn keep_apart(file: &str, built_in: &mut DeTable, own: &DeTable) {
    let (folder, name) = file.rsplit_once('/').unwrap_or(("", file));
    let is_newer_file = || is_newer(folder, name.trim_end_matches(".toml"));
    match (folder, name) {
        ("rules", _) => within("rules", built_in, own, keep_rules_apart),
        ("recipes", _) if is_newer_file() && has(own, "steps") => built_in.clear(),
        ("indexes", _) if is_newer_file() && has(own, "label") && has(own, "indexes") => {
            built_in.clear()
        }
        ("codes", _) => drop_newer(folder, built_in, own, &["label", "standing", "codes"]),
        ("display", "marks.toml") => drop_newer(file, built_in, own, &["marks"]),
        ("", "links.toml") => within("links", built_in, own, |built_in, own| {
            drop_newer("links.toml links", built_in, own, &["format", "fields", "to"])
        }),
        _ if folder.starts_with("formats/") => within("fields", built_in, own, |built_in, own| {
            keep_fields_apart(&format!("{folder} fields"), built_in, own)
        }),
        _ => {}
    }
}

/// The names of the library's code lists that stand in the place of built-in lists about something
/// else. A list with the built-in label is a changed copy of it.
pub(super) fn taken_list_names(built_in: &DeTable, own: &DeTable) -> Vec<String> {
    let label = |list: &DeTable| list.get("label")?.get_ref().as_str().map(str::to_owned);
    let is_taken = |(name, list): &(&str, &DeTable)| {
        is_newer("codes", name)
            && has(list, "standing")
            && has(list, "codes")
            && label(list).is_some()
            && table(built_in, name).is_some_and(|ours| label(ours) != label(list))
    };
    tables(own).filter(is_taken).map(|(name, _)| name.to_owned()).collect()
}

/// Makes the built-in fields do without the code lists in `taken`.
pub(super) fn drop_uses_of_lists(built_in: &mut DeTable, taken: &[String]) {
    retain(built_in, |key, value| {
        !matches!(key, "list" | "ind1" | "ind2") || !is_among(value, |name| taken.contains(&name))
    });
    for (_, value) in built_in.iter_mut() {
        if let DeValue::Table(inner) = value.get_mut() {
            drop_uses_of_lists(inner, taken);
        }
    }
}

/// The names of the indexes that a library has added to the database `name`, without `=` and `/`.
pub(super) fn added_index_names(name: &str, built_in: &DeTable, own: &DeTable) -> Vec<String> {
    if !built_in.is_empty() && is_newer("indexes", name) {
        return Vec::new();
    }
    let place = format!("indexes/{name}.toml indexes");
    let all = table(own, "indexes").into_iter().flat_map(tables);
    let added = all.filter(|(name, index)| is_newer(&place, name) && reads_fields(index));
    added.map(|(name, _)| bare(name).to_owned()).collect()
}

/// Takes out of the database `name` the newer built-in indexes whose names are `taken`. That is
/// done in every database, since a search asks them all: beside a library's own `BY=`, the built-in
/// one would still find authority records by account.
pub(super) fn drop_taken_indexes(name: &str, built_in: &mut DeTable, taken: &[String]) {
    let (place, mut dropped) = (format!("indexes/{name}.toml indexes"), Vec::new());
    let Some(indexes) = table_mut(built_in, "indexes") else { return };
    retain(indexes, |index_name, index| {
        // A newer database has only newer records, so its fields may keep their indexes.
        let goes = taken.iter().any(|it| it == bare(index_name))
            && is_newer(&place, index_name)
            && !(is_newer("indexes", name) && index.as_table().is_some_and(reads_fields));
        dropped.extend(goes.then(|| index_name.to_owned()));
        !goes
    });
    let forget = |table: &mut DeTable, key: &str| {
        if let Some(DeValue::Array(names)) = table.get_mut(key).map(Spanned::get_mut) {
            let kept =
                names.iter().filter(|it| !is_among(it.get_ref(), |it| dropped.contains(&it)));
            *names = kept.cloned().collect();
        }
    };
    for (_, index) in indexes.iter_mut() {
        if let DeValue::Table(index) = index.get_mut() {
            forget(index, "includes");
        }
    }
    if let Some(variants) = table_mut(built_in, "variants") {
        forget(variants, "links");
    }
}

fn keep_fields_apart(place: &str, built_in: &mut DeTable, own: &DeTable) {
    // The built-in masks of a newer format need all its fields.
    if version_1_names(place).is_none() {
        return;
    }
    drop_newer(place, built_in, own, &["label", "standing"]);
    for (tag, field) in tables(own) {
        let Some(ours) = table_mut(built_in, tag) else { continue };
        within("subfields", ours, field, |built_in, own| {
            if !is_newer(place, tag) {
                drop_newer(&format!("{place} {tag} subfields"), built_in, own, &["label"]);
            }
            // A fixed length would overrule the library's limit.
            for (code, _) in tables(own).filter(|(_, it)| has(it, "max-length")) {
                table_mut(built_in, code).map(|it| it.remove("length"));
            }
        });
    }
}

fn keep_rules_apart(built_in: &mut DeTable, own: &DeTable) {
    for (id, rule) in tables(own) {
        let Some(ours) = table_mut(built_in, id) else { continue };
        let is_complete = has(rule, "summary")
            && has(rule, "level")
            && ["when", "each", "check"].iter().any(|key| has(rule, key));
        if is_complete && is_newer("rules", id) {
            built_in.remove(id);
        } else if let (Some(ours), Some(own)) = (ours.get_mut("fix"), rule.get("fix")) {
            keep_fixes_apart(ours, own);
        }
    }
}

/// A fix has one action, so the library's takes the place of a built-in one of another kind. The
/// built-in `when` and `label` stay.
fn keep_fixes_apart(built_in: &mut Spanned<DeValue>, own: &Spanned<DeValue>) {
    let (DeValue::Table(ours), DeValue::Table(theirs)) = (built_in.get_mut(), own.get_ref()) else {
        return;
    };
    let is_chosen = |action: &[&str]| action.iter().any(|key| has(theirs, key));
    if FIX_ACTIONS.into_iter().any(is_chosen) {
        for key in FIX_ACTIONS.into_iter().filter(|action| !is_chosen(action)).flatten() {
            ours.remove(*key);
        }
    }
    // The fixes for DOIs once replaced a pattern with nothing, so a library may name only a pattern.
    if has(theirs, "replace") && !has(ours, "with") {
        let nothing = Spanned::new(own.span(), DeValue::String("".into()));
        ours.insert(Spanned::new(own.span(), "with".into()), nothing);
    }
    // A mistake in the result is reported at the library's line.
    *built_in = Spanned::new(own.span(), built_in.get_ref().clone());
}

/// Removes each newer built-in table for which the library has one with all of `needed`.
fn drop_newer(place: &str, built_in: &mut DeTable, own: &DeTable, needed: &[&str]) {
    for (name, own) in tables(own) {
        if needed.iter().all(|key| has(own, key)) && is_newer(place, name) {
            built_in.remove(name);
        }
    }
}

fn version_1_names(place: &str) -> Option<&'static str> {
    VERSION_1_NAMES.lines().find_map(|line| line.strip_prefix(place)?.strip_prefix(" ="))
}

fn is_newer(place: &str, name: &str) -> bool {
    version_1_names(place).is_none_or(|names| names.split(' ').all(|known| known != name))
}

fn reads_fields(index: &DeTable) -> bool {
    has(index, "from") || has(index, "includes")
}

/// `AU` for `AU=` and for `/AU`, since either stands in for the other.
fn bare(index_name: &str) -> &str {
    index_name.trim_matches(['=', '/'])
}

fn has(table: &DeTable, key: &str) -> bool {
    table.get(key).is_some()
}

fn is_among(value: &DeValue, is_listed: impl Fn(String) -> bool) -> bool {
    value.as_str().is_some_and(|name| is_listed(name.to_owned()))
}

fn table<'t, 'i>(outer: &'t DeTable<'i>, key: &str) -> Option<&'t DeTable<'i>> {
    outer.get(key)?.get_ref().as_table()
}

fn table_mut<'t, 'i>(outer: &'t mut DeTable<'i>, key: &str) -> Option<&'t mut DeTable<'i>> {
    match outer.get_mut(key)?.get_mut() {
        DeValue::Table(inner) => Some(inner),
        _ => None,
    }
}

fn tables<'t, 'i>(outer: &'t DeTable<'i>) -> impl Iterator<Item = (&'t str, &'t DeTable<'i>)> {
    outer.iter().filter_map(|(key, value)| Some((&**key.get_ref(), value.get_ref().as_table()?)))
}

fn retain(table: &mut DeTable, mut keep: impl FnMut(&str, &DeValue) -> bool) {
    let all = std::mem::take(table).into_iter();
    *table = all.filter(|(key, value)| keep(key.get_ref(), value.get_ref())).collect();
}

/// Runs `change` on the tables under `key`, if both sides have one.
fn within(
    key: &str,
    built_in: &mut DeTable,
    own: &DeTable,
    change: impl FnOnce(&mut DeTable, &DeTable),
) {
    if let (Some(built_in), Some(own)) = (table_mut(built_in, key), table(own, key)) {
        change(built_in, own);
    }
}
