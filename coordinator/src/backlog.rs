//! Runs that no worker has been given yet, and cutting them into chunks.

use foilborne_results::Segment;
use std::collections::VecDeque;

/// Chunks are cut only when a worker asks, so a plan of any size starts at once.
pub struct Backlog {
    /// Empty only if `later` is too.
    segments: VecDeque<Segment>,
    later: Box<dyn Iterator<Item = Segment> + Send>,
    chunk_runs: u64,
}

impl Backlog {
    pub fn new(
        mut segments: impl Iterator<Item = Segment> + Send + 'static,
        chunk_runs: u64,
    ) -> Self {
        Self {
            segments: segments.next().into_iter().collect(),
            later: Box::new(segments.fuse()),
            chunk_runs: chunk_runs.max(1),
        }
    }

    /// These go first: an adaptive condition's rounds follow one another, and the campaign would
    /// otherwise end with all workers waiting for the longest such chain.
    pub fn add(&mut self, segments: Vec<Segment>) {
        for segment in segments.into_iter().rev() {
            self.segments.push_front(segment);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.segments.is_empty()
    }

    /// A full chunk if there are runs enough, of as many conditions as that takes, in order.
    pub fn cut(&mut self) -> Option<Vec<Segment>> {
        let (mut chunk, mut room) = (Vec::new(), self.chunk_runs);
        while room > 0
            && let Some(Segment { condition, runs }) = self.segments.pop_front()
        {
            if self.segments.is_empty() {
                self.segments.extend(self.later.next());
            }
            let segment = Segment { condition, runs };
            // An estimate of a rare rate is work enough for a chunk.
            if segment.is_of_estimates() && !chunk.is_empty() {
                self.segments.push_front(segment);
                break;
            } else if segment.is_of_estimates() {
                room = 1;
            }
            let runs = segment.runs;
            let end = runs.end.min(runs.start + room);
            room -= end - runs.start;
            if end < runs.end {
                let runs = end..runs.end;
                self.segments.push_front(Segment { condition, runs });
            }
            let runs = runs.start..end;
            chunk.push(Segment { condition, runs });
        }
        chunk.sort_by_key(|segment| (segment.condition, segment.runs.start));
        (!chunk.is_empty()).then_some(chunk)
    }
}
