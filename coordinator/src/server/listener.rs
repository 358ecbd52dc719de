//! The coordinator's socket, its secrets, and the addresses at which workers may find it.

use crate::CampaignError;
use foilborne_proto::{Access, CERTIFICATE_NAME, host_name};
use rustix::process::{Resource, getrlimit, setrlimit};
use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};
use tonic::transport::Identity;

/// Where and how to listen.
#[derive(Clone, Debug)]
pub struct Listen {
    /// `host:port`. Without a port, or with port 0, the system chooses one.
    pub address: String,
    /// What to put in the access file instead of this machine's own addresses.
    pub advertise: Vec<String>,
    /// TLS even on loopback. Elsewhere it is always on.
    pub force_tls: bool,
}

impl Listen {
    /// Refuses what would be wrong on any machine.
    pub fn check(&self) -> Result<(), CampaignError> {
        let advertised = self
            .advertise
            .iter()
            .map(|address| ("--advertise", address));
        for (flag, address) in advertised.chain([("--listen", &self.address)]) {
            if !is_host_and_port(&with_port(address, 0)) {
                let address = address.clone();
                return Err(CampaignError::Address { flag, address });
            }
        }
        Ok(())
    }
}

fn is_host_and_port(address: &str) -> bool {
    let is_of_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    let is_named = address.split_once(':').is_some_and(|(host, port)| {
        let is_number = host.chars().all(|c| c.is_ascii_digit() || c == '.');
        !is_number && host.chars().all(is_of_name) && port.parse::<u16>().is_ok()
    });
    is_named || address.parse::<SocketAddr>().is_ok()
}

/// A bound socket, with a token and, if it needs one, a certificate, both made for it alone.
pub struct Listener {
    pub(super) socket: TcpListener,
    pub(super) identity: Option<Identity>,
    pub(crate) access: Access,
    pub(crate) address: SocketAddr,
}

impl Listener {
    pub fn bind(listen: &Listen) -> Result<Self, CampaignError> {
        listen.check()?;
        let failure = |cause| CampaignError::Listen {
            address: listen.address.clone(),
            cause,
        };
        let socket = TcpListener::bind(with_port(&listen.address, 0)).map_err(failure)?;
        let address = socket.local_addr().map_err(failure)?;
        make_room_for_workers(&socket);
        let addresses = match &listen.advertise[..] {
            [] => own_addresses(address).map_err(failure)?,
            hosts => (hosts.iter().map(|host| with_port(host, address.port()))).collect(),
        };
        let (mut identity, mut certificate) = (None, None);
        if listen.force_tls || !address.ip().is_loopback() {
            let made = rcgen::generate_simple_self_signed([CERTIFICATE_NAME.to_owned()])?;
            let pem = certificate.insert(made.cert.pem());
            identity = Some(Identity::from_pem(pem, made.signing_key.serialize_pem()));
        }
        let [high, low]: [u128; 2] = rand::random();
        Ok(Self {
            socket,
            identity,
            access: Access::new(addresses, format!("{high:032x}{low:032x}"), certificate),
            address,
        })
    }
}

/// The usual limits are 1,024 open files and 128 waiting connections, and a restarted coordinator
/// meets all its workers at once. Where they cannot be raised, workers try again.
fn make_room_for_workers(socket: &TcpListener) {
    let mut limit = getrlimit(Resource::Nofile);
    limit.current = limit.maximum;
    let _ = setrlimit(Resource::Nofile, limit);
    let _ = rustix::net::listen(socket, 4096);
}

/// Adds the port unless the address has one.
fn with_port(address: &str, port: u16) -> String {
    match address.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(ip) => SocketAddr::new(ip, port).to_string(),
        Err(_) if address.contains(':') => address.to_owned(),
        Err(_) => format!("{address}:{port}"),
    }
}

/// Login and compute nodes are on different networks, so a wildcard stands for every way in.
fn own_addresses(bound: SocketAddr) -> io::Result<Vec<String>> {
    if !bound.ip().is_unspecified() {
        return Ok(vec![bound.to_string()]);
    }
    let interfaces = if_addrs::get_if_addrs()?.into_iter().map(|i| i.ip());
    let served = interfaces.filter(|ip| !ip.is_loopback() && (ip.is_ipv4() || bound.is_ipv6()));
    let ips = served.chain([Ipv4Addr::LOCALHOST.into()]);
    let mut addresses = vec![with_port(&host_name(), bound.port())];
    addresses.extend(ips.map(|ip| SocketAddr::new(ip, bound.port()).to_string()));
    Ok(addresses)
}

#[cfg(test)]
mod tests {
    use super::with_port;

    #[test]
    fn an_address_gets_a_port_only_if_it_has_none() {
        for (given, full) in [
            ("node3", "node3:9"),
            ("node3:7", "node3:7"),
            ("0.0.0.0", "0.0.0.0:9"),
            ("::1", "[::1]:9"),
            ("[::]", "[::]:9"),
            ("[::1]:7", "[::1]:7"),
        ] {
            assert_eq!(with_port(given, 9), full);
        }
    }
}
