//! Records fetched from other libraries over SRU 1.1, 1.2 and 2.0.
//!
//! A search blocks, for no longer than the server's time-out, so screens run it on a thread.

mod query;
mod reply;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::num::NonZeroU16;
use std::sync::Arc;
use std::time::Duration;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;
use ureq::http::Uri;

pub(crate) use query::{SearchField, SruQuery};
pub(crate) use reply::SruResults;

use crate::config::{Config, ConfigError, Settings};

const MEGABYTE: u64 = 1 << 20;

/// A server, as the settings describe it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Server {
    /// What it is called on the screen: its key in the settings, unless it has a label.
    #[serde(default)]
    pub(crate) label: String,
    url: Spanned<String>,
    #[serde(default)]
    version: SruVersion,
    /// The record schema to ask for. Without one, the server uses its default.
    schema: Option<String>,
    #[serde(default)]
    packing: RecordPacking,
    #[serde(default)]
    indexes: query::CqlIndexes,
    /// In seconds, for the whole exchange.
    timeout: Option<NonZeroU16>,
    /// In megabytes, for one reply.
    size_limit: Option<NonZeroU16>,
    page_size: Option<NonZeroU16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
enum SruVersion {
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
enum RecordPacking {
    #[default]
    Xml,
    String,
}

impl Server {
    /// The servers in the settings, in their order there.
    pub(crate) fn load_all(config: &Config) -> Result<Vec<Self>, ConfigError> {
        #[derive(Deserialize)]
        struct File {
            #[serde(default)]
            sru: IndexMap<String, Server>,
        }

        let (file, sources) = config.load::<File>(Settings::FILE)?;
        let checked = |(name, server): (String, Self)| {
            if server.host().is_none() {
                return Err(
                    sources.error(&server.url, tr!("sru-bad-url", url = server.url.get_ref()))
                );
            }
            Ok(if server.label.is_empty() { Self { label: name, ..server } } else { server })
        };
        file.sru.into_iter().map(checked).collect()
    }

    /// One page of hits, from the hit at position `start`, which counts from 1.
    pub(crate) fn search(&self, search: &SruQuery, start: usize) -> Result<SruResults, String> {
        let (version, packing_parameter) = match self.version {
            SruVersion::OneOne => ("1.1", "recordPacking"),
            SruVersion::OneTwo => ("1.2", "recordPacking"),
            SruVersion::Two => ("2.0", "recordXMLEscaping"),
        };
        let packing = match self.packing {
            RecordPacking::Xml => "xml",
            RecordPacking::String => "string",
        };
        let mut request = self
            .agent()
            .get(self.url.get_ref())
            .query("version", version)
            .query("query", search.to_cql(&self.indexes))
            .query("startRecord", start.to_string())
            .query("maximumRecords", self.page_size.map_or(10, u16::from).to_string())
            .query(packing_parameter, packing)
            .query_pairs(self.schema.iter().map(|schema| ("recordSchema", schema.as_str())));
        if self.version != SruVersion::Two {
            request = request.query("operation", "searchRetrieve");
        }
        let response = request.call().map_err(|error| self.describe_error(error))?;
        let status = response.status();
        // The limit is on the unpacked bytes, since a small compressed reply can be a huge one.
        let limit = u64::from(self.megabytes()) * MEGABYTE;
        let charset = response.body().charset().map(str::to_owned);
        let mut body = Vec::new();
        let mut reader = response.into_body().into_reader().take(limit + 1);
        reader.read_to_end(&mut body).map_err(|error| self.describe_error(error.into()))?;
        if body.len() as u64 > limit {
            return Err(tr!("sru-too-large", megabytes = self.megabytes()));
        }
        // Servers send SRU diagnostics with any HTTP status, and those are more informative. Report
        // the status only if the body is not an SRU reply.
        reply::read(&body, charset.as_deref()).map_err(|fault| {
            if status.is_success() { fault } else { tr!("sru-status", status = status.to_string()) }
        })
    }

    fn host(&self) -> Option<String> {
        let address: Uri = self.url.get_ref().parse().ok()?;
        matches!(address.scheme_str()?, "http" | "https").then_some(address.host()?.to_owned())
    }

    fn seconds(&self) -> u16 {
        self.timeout.map_or(20, u16::from)
    }

    fn megabytes(&self) -> u16 {
        self.size_limit.map_or(16, u16::from)
    }

    fn agent(&self) -> ureq::Agent {
        #[expect(
            deprecated,
            reason = "the post-quantum provider is a long C build at every install"
        )]
        let ciphers = Arc::new(rustls::crypto::ring::default_provider());
        let tls =
            ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).build();
        let mut config = ureq::Agent::config_builder()
            .tls_config(tls)
            .timeout_global(Some(Duration::from_secs(self.seconds().into())))
            .http_status_as_error(false)
            .user_agent(concat!("maska/", env!("CARGO_PKG_VERSION")));
        // Never send a local address to a proxy, where it would mean the proxy's own machine.
        if matches!(self.host().as_deref(), Some("localhost" | "127.0.0.1" | "[::1]")) {
            config = config.proxy(None);
        }
        config.build().into()
    }

    fn describe_error(&self, error: ureq::Error) -> String {
        let host = self.host().unwrap_or_default();
        match error {
            ureq::Error::Timeout(_) => tr!("sru-timeout", host = host, seconds = self.seconds()),
            ureq::Error::Io(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => {
                tr!("sru-cut-short")
            }
            ureq::Error::Io(cause) => tr!("sru-unreachable", host = host, cause = cause),
            cause => tr!("sru-unreachable", host = host, cause = cause.to_string()),
        }
    }
}
