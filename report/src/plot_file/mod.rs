//! The plots that single commands draw with `--plot`.

mod drag;
mod events;
mod history;
mod loops;
mod response;
mod roots;
mod tuning;
mod viewer;

use crate::plot::Sheet;
use foilborne_results::{Export, ExportError};
use foilborne_study::Study;
use std::io::Write;
use std::path::Path;

/// An SVG or HTML file that is ready to take a plot, so that a bad name shows before any work.
pub struct PlotFile(Export);

impl PlotFile {
    pub fn create(path: &Path, study: &Study) -> Result<Self, ExportError> {
        Export::create(path, ["svg", "html"], study).map(Self)
    }

    fn write(self, sheet: &Sheet) -> Result<(), ExportError> {
        let text = match self.is_page() {
            true => sheet.html(),
            false => sheet.svg(),
        };
        self.write_text(&text)
    }

    fn is_page(&self) -> bool {
        self.0.extension == "html"
    }

    fn write_text(self, text: &str) -> Result<(), ExportError> {
        (self.0.file().write_all(text.as_bytes())).map_err(|error| self.0.failed(error))?;
        self.0.publish()
    }
}
