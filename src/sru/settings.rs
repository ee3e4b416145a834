//! The servers that the settings name, and the ready ones that are built in.

use std::num::NonZeroU16;
use std::path::PathBuf;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;
use ureq::http::Uri;

use super::SearchField;
use super::query::CqlIndexes;
use super::secrets::{self, Secret};
use crate::config::{self, Config, ConfigError, Settings, Sources};

const READY_FILE: &str = "servers.toml";
/// In the address and the parameters, this stands for the setting `database`.
const DATABASE: &str = "{database}";

/// Another library's server.
#[derive(Clone, Debug)]
pub(crate) struct Server {
    /// The key under which a user's choice of it is kept, such as `sru.city` or `bnf`.
    pub(crate) key: String,
    /// What it is called on the screen.
    pub(crate) label: String,
    /// Whether the settings name it, which a ready one's do not.
    pub(crate) is_own: bool,
    table: ServerTable,
}

/// One table of either file.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct ServerTable {
    /// The ready settings that supply what this table leaves out.
    extends: Option<Spanned<String>>,
    label: Option<String>,
    /// The MARC organization code of the library whose numbers the records have.
    agency: Option<String>,
    untried: bool,
    url: Option<Spanned<Secret>>,
    database: Option<String>,
    version: Option<SruVersion>,
    /// The record schema to ask for. Without one, the server uses its default.
    schema: Option<String>,
    packing: Option<RecordPacking>,
    indexes: CqlIndexes,
    /// These are added to the request, or replace its own. An empty one is left out.
    parameters: IndexMap<String, Secret>,
    needs_token: Option<bool>,
    token: Option<Secret>,
    token_file: Option<Spanned<PathBuf>>,
    token_parameter: Option<String>,
    /// In seconds, for one page of hits.
    timeout: Option<NonZeroU16>,
    /// In megabytes, for one reply.
    size_limit: Option<NonZeroU16>,
    page_size: Option<NonZeroU16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(super) enum SruVersion {
    #[serde(rename = "1.1")]
    OneOne,
    #[default]
    #[serde(rename = "1.2")]
    OneTwo,
    #[serde(rename = "2.0")]
    Two,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum RecordPacking {
    #[default]
    Xml,
    String,
}

impl ServerTable {
    /// Checks the address, and makes the path of the token's file independent of the working folder.
    fn checked(mut self, sources: &Sources) -> Result<Self, ConfigError> {
        if let Some(url) = &self.url
            && host_of(&url.get_ref().0.replace(DATABASE, "database")).is_none()
        {
            let shown = secrets::without_secrets(&url.get_ref().0);
            return Err(sources.error(url, tr!("sru-bad-url", url = shown)));
        }
        if let Some(file) = &mut self.token_file
            && let Some(path) = sources.path_of(file)
        {
            *file.get_mut() = path;
        }
        Ok(self)
    }

    fn over(self, mut base: Self) -> Self {
        base.parameters.extend(self.parameters);
        // A token belongs to one host, so a table with an address of its own does not inherit it.
        if self.url.is_some() || self.token.is_some() || self.token_file.is_some() {
            (base.token, base.token_file) = (self.token, self.token_file);
        }
        Self {
            extends: self.extends,
            label: self.label.or(base.label.filter(|_| base.url.is_some())),
            agency: self.agency.or(base.agency.filter(|_| self.url.is_none())),
            untried: base.untried,
            url: self.url.or(base.url),
            database: self.database.or(base.database),
            version: self.version.or(base.version),
            schema: self.schema.or(base.schema),
            packing: self.packing.or(base.packing),
            indexes: self.indexes.or(base.indexes),
            parameters: base.parameters,
            needs_token: self.needs_token.or(base.needs_token),
            token: base.token,
            token_file: base.token_file,
            token_parameter: self.token_parameter.or(base.token_parameter),
            timeout: self.timeout.or(base.timeout),
            size_limit: self.size_limit.or(base.size_limit),
            page_size: self.page_size.or(base.page_size),
        }
    }
}

impl Server {
    /// The servers in the settings, in their order there, and then the ready ones that none of them
    /// extends or has the name of.
    pub(crate) fn load_all(config: &Config) -> Result<Vec<Self>, ConfigError> {
        #[derive(Deserialize)]
        struct File {
            #[serde(default)]
            sru: IndexMap<Spanned<String>, ServerTable>,
        }

        let (ready, sources) = config.load::<IndexMap<String, ServerTable>>(READY_FILE)?;
        let ready = ready.into_iter().map(|(name, table)| Ok((name, table.checked(&sources)?)));
        let ready = ready.collect::<Result<IndexMap<_, _>, ConfigError>>()?;
        let (file, sources) = config.load::<File>(Settings::FILE)?;
        let (mut servers, mut unused) = (Vec::new(), ready.clone());
        for (name, table) in file.sru {
            let mut table = table.checked(&sources)?;
            if let Some(extends) = &table.extends {
                let base = ready.get(extends.get_ref()).ok_or_else(|| {
                    let known = Vec::from_iter(ready.keys().map(String::as_str)).join(", ");
                    let message = tr!("sru-no-such-ready", name = extends.get_ref(), known = known);
                    sources.error(extends, message)
                })?;
                unused.shift_remove(extends.get_ref());
                table = table.over(base.clone());
            }
            if table.url.is_none() {
                return Err(sources.error(&name, tr!("config-missing-key", key = "url")));
            }
            unused.shift_remove(name.get_ref());
            servers.push(Self::new(name.into_inner(), table, true));
        }
        servers.extend(unused.into_iter().map(|(name, table)| Self::new(name, table, false)));
        Ok(servers)
    }

    fn new(name: String, table: ServerTable, is_own: bool) -> Self {
        let key = if is_own { format!("sru.{name}") } else { name.clone() };
        let label = table.label.clone().filter(|label| !label.is_empty()).unwrap_or(name);
        Self { key, label, is_own, table }
    }

    /// A sentence that names the settings without which it cannot be asked.
    pub(crate) fn needs(&self) -> Option<String> {
        let table = &self.table;
        let mut texts = table.url.iter().map(Spanned::get_ref).chain(table.parameters.values());
        let has_token = table.token.is_some() || table.token_file.is_some();
        let lacking = [
            ("url", table.url.is_none()),
            ("database", table.database.is_none() && texts.any(|it| it.0.contains(DATABASE))),
            ("token", table.needs_token == Some(true) && !has_token),
        ];
        let keys: Vec<_> = lacking.into_iter().filter(|it| it.1).map(|it| it.0).collect();
        (!keys.is_empty()).then(|| tr!("sru-needs", keys = keys.join(", ")))
    }

    /// Whether it rests on ready settings that nobody has tried against the live server.
    pub(crate) fn agency(&self) -> Option<&str> {
        self.table.agency.as_deref().filter(|code| !code.is_empty())
    }

    pub(crate) fn is_untried(&self) -> bool {
        self.table.untried
    }

    pub(crate) fn can_search(&self, by: SearchField) -> bool {
        self.table.indexes.get(by).is_some()
    }

    pub(crate) fn host(&self) -> Option<String> {
        host_of(&self.url()?)
    }

    pub(super) fn url(&self) -> Option<String> {
        self.table.url.as_ref().map(|url| self.with_database(url.get_ref()))
    }

    pub(super) fn own_parameters(&self) -> impl Iterator<Item = (String, String)> {
        self.table.parameters.iter().map(|(name, value)| (name.clone(), self.with_database(value)))
    }

    fn with_database(&self, text: &Secret) -> String {
        text.0.replace(DATABASE, self.table.database.as_deref().unwrap_or_default())
    }

    /// Its file is read at each search, so an account that may not read it can still use the others.
    pub(super) fn token(&self) -> Result<Option<String>, String> {
        let token = match (&self.table.token_file, &self.table.token) {
            (Some(file), _) => config::read_text(file.get_ref())
                .map_err(|error| tr!("sru-token-file", cause = error.to_string()))?,
            (None, Some(token)) => token.0.clone(),
            (None, None) => return Ok(None),
        };
        match token.trim() {
            token if token.is_empty() || token.contains('\n') => Err(tr!("sru-token-unusable")),
            token => Ok(Some(token.to_owned())),
        }
    }

    /// The secrets that are written into the address or the parameters.
    pub(super) fn secrets_in_settings(&self) -> impl Iterator<Item = String> {
        let parameters = self.own_parameters().filter(|it| secrets::is_secret_parameter(&it.0));
        parameters.map(|it| it.1).chain(secrets::secrets_in_url(&self.url().unwrap_or_default()))
    }

    pub(super) fn token_parameter(&self) -> &str {
        self.table.token_parameter.as_deref().unwrap_or("x-info-2-auth1.0-authenticationToken")
    }

    pub(super) fn indexes(&self) -> &CqlIndexes {
        &self.table.indexes
    }

    pub(super) fn version(&self) -> SruVersion {
        self.table.version.unwrap_or_default()
    }

    pub(super) fn packing(&self) -> RecordPacking {
        self.table.packing.unwrap_or_default()
    }

    pub(super) fn schema(&self) -> Option<&str> {
        self.table.schema.as_deref()
    }

    pub(super) fn page_size(&self) -> u16 {
        self.table.page_size.map_or(10, u16::from)
    }

    pub(super) fn seconds(&self) -> u16 {
        self.table.timeout.map_or(20, u16::from)
    }

    pub(super) fn megabytes(&self) -> u16 {
        self.table.size_limit.map_or(crate::limits::REPLY_MEGABYTES, u16::from)
    }
}

/// None unless it is an address of HTTP or HTTPS.
fn host_of(url: &str) -> Option<String> {
    let address: Uri = url.parse().ok()?;
    matches!(address.scheme_str()?, "http" | "https").then_some(address.host()?.to_owned())
}
