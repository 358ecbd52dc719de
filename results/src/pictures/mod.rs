//! Results as pictures: `report.html`, and the plots that single commands draw.

mod history;
mod page;
mod plot;
mod report;
mod response;
mod roots;

pub(crate) use history::history_sheet;
pub(crate) use plot::Sheet;
pub(crate) use report::report_page;
