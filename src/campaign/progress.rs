//! Logs and progress on standard error: a bar on a terminal, plain lines anywhere else, or JSON.

use crate::messages::{self, Kind};
use foilborne_coordinator::Status;
use foilborne_report::terminal::progress_in_one_line;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use tokio::sync::watch;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

/// Lines come this often at first, and then ever less often, so that a night fills a few pages.
const FIRST_INTERVAL: Duration = Duration::from_secs(5);
const LAST_INTERVAL: Duration = Duration::from_secs(300);

/// Hidden until a campaign shows it.
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Standard error, with the bar taken out of the way.
struct AboveBar;

impl Write for AboveBar {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        BAR.suspend(|| io::stderr().write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives logs the form of the other messages under `--log json`.
struct AsJson;

impl<S, N> FormatEvent<S, N> for AsJson
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<S, N>,
        mut out: Writer,
        event: &Event,
    ) -> fmt::Result {
        let mut message = String::new();
        context.format_fields(Writer::new(&mut message), event)?;
        let kind = match *event.metadata().level() {
            Level::ERROR | Level::WARN => Kind::Warning,
            _ => Kind::Info,
        };
        writeln!(out, "{}", kind.object(message))
    }
}

pub fn start_logging() {
    let logger = tracing_subscriber::fmt()
        .with_writer(|| AboveBar)
        .with_target(false)
        // A log on a full disk must not end the campaign.
        .log_internal_errors(false);
    match io::stderr().is_terminal() {
        _ if messages::are_json() => logger.event_format(AsJson).init(),
        true => logger.without_time().init(),
        false => logger.init(),
    }
}

/// Shows the status for as long as the campaign runs.
pub async fn show<T>(status: watch::Receiver<Status>, campaign: impl Future<Output = T>) -> T {
    let display = match has_bar() {
        true => tokio::spawn(draw_bar(status.clone())),
        false if messages::are_json() => tokio::spawn(log_objects(status.clone())),
        false => tokio::spawn(log_lines(status.clone())),
    };
    let outcome = campaign.await;
    display.abort();
    // The display gets no turn to see how the campaign ended. One that never began has no state.
    if messages::are_json() && !status.borrow().state.is_empty() {
        log_object(&status.borrow());
    }
    BAR.finish_and_clear();
    outcome
}

/// Shows the share of some work that is done, with words that start `stage:`, for as long as it runs.
pub async fn show_share<T>(
    mut told: watch::Receiver<(f64, String)>,
    work: impl Future<Output = T>,
) -> T {
    const LENGTH: u64 = 1000;
    let display = tokio::spawn(async move {
        let (mut due, mut stage) = (Instant::now(), String::new());
        let start = due;
        while told.changed().await.is_ok() {
            let (share, words) = told.borrow_and_update().clone();
            if has_bar() {
                draw((share * LENGTH as f64) as u64, LENGTH, words);
            } else if Instant::now() >= due || stage.is_empty() || !words.starts_with(&stage) {
                tracing::info!("{words}");
                due = next_line(start);
                stage = words.split(':').next().unwrap_or_default().to_owned();
            }
        }
    });
    let outcome = work.await;
    display.abort();
    BAR.finish_and_clear();
    outcome
}

fn has_bar() -> bool {
    !messages::are_json() && !ProgressDrawTarget::stderr().is_hidden()
}

fn draw(done: u64, wanted: u64, words: String) {
    BAR.set_length(wanted);
    BAR.set_position(done);
    BAR.set_message(words);
    if BAR.is_hidden() {
        let style = ProgressStyle::with_template("{wide_bar} {msg}");
        BAR.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        BAR.set_draw_target(ProgressDrawTarget::stderr());
    }
}

/// When the next line is due, of work that began at `start`.
fn next_line(start: Instant) -> Instant {
    Instant::now() + (start.elapsed() / 4).clamp(FIRST_INTERVAL, LAST_INTERVAL)
}

async fn draw_bar(mut status: watch::Receiver<Status>) {
    while status.changed().await.is_ok() {
        let status = status.borrow_and_update();
        draw(
            status.runs_done,
            status.runs_wanted,
            progress_in_one_line(&status),
        );
    }
}

async fn log_objects(mut status: watch::Receiver<Status>) {
    while status.changed().await.is_ok() {
        log_object(&status.borrow_and_update());
    }
}

fn log_object(status: &Status) {
    let mut object = Kind::Progress.object(progress_in_one_line(status));
    object["status"] = serde_json::json!(status);
    messages::write_line(object);
}

async fn log_lines(mut status: watch::Receiver<Status>) {
    let start = Instant::now();
    let (mut due, mut state) = (start, String::new());
    while status.changed().await.is_ok() {
        let status = status.borrow_and_update();
        if Instant::now() >= due || status.state != state {
            tracing::info!("{}", progress_in_one_line(&status));
            due = next_line(start);
            state.clone_from(&status.state);
        }
    }
}
