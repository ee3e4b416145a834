//! The tests that start the built binary. They are one program, which is compiled and linked once,
//! and whose tests share the cores.

#![cfg(test)]

mod backup;
mod catalog;
mod cautions;
mod check;
mod citations;
mod common;
mod convert;
mod cores;
mod counters;
mod damage;
mod docs;
mod doctor;
mod duplicates;
mod external_editor;
mod field_pages;
mod findings;
mod fix;
mod fix_reports;
mod fix_steps;
mod import;
mod import_match;
mod isbn_list;
mod limits;
mod links;
mod locks;
mod marc21;
mod masks;
mod parse;
mod released;
mod released_config;
mod restricted;
mod rotation;
mod rules;
mod search;
mod setup;
mod sheet;
mod show;
mod terminal;
mod unimarc;
mod unmerge;
mod values;
mod yaz;
