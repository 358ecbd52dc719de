//! A loopback relay that can be cut, as a network can: silently, with both ends left open.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

#[derive(Default)]
struct Shared {
    is_cut: AtomicBool,
    is_closed: AtomicBool,
    seen: Mutex<Vec<u8>>,
}

pub struct Proxy {
    pub address: String,
    shared: Arc<Shared>,
}

impl Proxy {
    pub fn to(target: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy = Self {
            address: listener.local_addr().unwrap().to_string(),
            shared: Arc::default(),
        };
        let shared = Arc::clone(&proxy.shared);
        thread::spawn(move || {
            let clients = listener.incoming().flatten();
            for near in clients.take_while(|_| !shared.is_closed.load(Ordering::SeqCst)) {
                if let Ok(far) = TcpStream::connect(&target) {
                    relay(near.try_clone().unwrap(), far.try_clone().unwrap(), &shared);
                    relay(far, near, &shared);
                }
            }
        });
        proxy
    }

    pub fn set_cut(&self, is_cut: bool) {
        self.shared.is_cut.store(is_cut, Ordering::SeqCst);
    }

    /// Whether these words have passed in the clear.
    pub fn has_seen(&self, words: &str) -> bool {
        let seen = self.shared.seen.lock().unwrap();
        seen.windows(words.len()).any(|w| w == words.as_bytes())
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.shared.is_closed.store(true, Ordering::SeqCst);
        self.set_cut(false);
        // Wakes the thread that accepts.
        let _ = TcpStream::connect(&self.address);
    }
}

fn relay(mut from: TcpStream, mut to: TcpStream, shared: &Arc<Shared>) {
    let shared = Arc::clone(shared);
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        let _ = to.set_nodelay(true);
        loop {
            let length = from.read(&mut buffer).unwrap_or(0);
            while shared.is_cut.load(Ordering::SeqCst) {
                thread::sleep(Duration::from_millis(10));
            }
            shared.seen.lock().unwrap().extend(&buffer[..length]);
            if length == 0 || to.write_all(&buffer[..length]).is_err() {
                return to.shutdown(Shutdown::Both);
            }
        }
    });
}
