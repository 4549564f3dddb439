//! The processes and calls of all files, numbered, and who calls whom.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::File;
use super::outline::{Call, ErrorEnd, Outline, Process, Starts, is_expression};
use crate::diagram::Site;
use crate::graphs::Lists;
use crate::options::Options;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Any other file may call it, or be called by it.
    OneFile,
    Project,
}

pub struct Index<'p> {
    pub files: &'p [File],
    pub extent: Extent,
    pub options: &'p Options,
    /// The executable ones, which are deployed.
    pub processes: Vec<Deployed<'p>>,
    pub calls: Vec<Caller<'p>>,
    /// The number of each process id. Several processes can have one.
    pub ids: FxHashMap<&'p str, usize>,
    pub processes_by_id: Lists,
    pub calls_by_id: Lists,
    /// The first file that cannot be read.
    pub unreadable: Option<usize>,
}

pub struct Deployed<'p> {
    pub file: usize,
    pub outline: &'p Outline,
    pub process: &'p Process,
    pub platform: Platform,
    pub id: usize,
    pub calls: Range<usize>,
}

pub struct Caller<'p> {
    pub call: &'p Call,
    /// The process that holds it.
    pub owner: usize,
    /// The number of the id that it names, if a process has it.
    pub target: Option<usize>,
}

impl<'p> Deployed<'p> {
    /// One of its own, complete.
    pub fn site(&self, site: &Site) -> Site {
        Site { process: self.process.id.clone(), ..site.clone() }
    }

    /// Those whose code the file states.
    pub fn error_ends(&self) -> impl Iterator<Item = &'p ErrorEnd> {
        let evaluates = self.platform.engine().evaluates_error_codes;
        self.process.error_ends.iter().filter(move |end| !(evaluates && is_expression(&end.code)))
    }

    pub fn can_be_called(&self) -> bool {
        match self.process.starts {
            Some(Starts::Plain) => true,
            Some(Starts::OneTriggered) => self.platform.engine().calls_enter_triggered_starts,
            // The standard starts it at the nodes that no flow leads to.
            Some(Starts::None) => self.platform == Platform::None,
            Some(Starts::SeveralTriggered) => self.platform.engine().calls_enter_any_start,
            None => false,
        }
    }
}

/// A file with no sign of a platform runs on that of the files it is deployed with, if they agree.
fn common_platform(files: &[File]) -> Platform {
    let platforms = files.iter().filter_map(|(_, outline)| Some(outline.as_ref()?.platform));
    let mut known = platforms.filter(|&platform| platform != Platform::None);
    known.next().filter(|&first| known.all(|other| other.family() == first.family())).unwrap_or_default()
}

impl<'p> Index<'p> {
    pub fn new(files: &'p [File], extent: Extent, options: &'p Options) -> Self {
        let (mut processes, mut calls, mut ids) = (Vec::new(), Vec::new(), FxHashMap::default());
        let common = common_platform(files);
        for (file, outline) in files.iter().enumerate().filter_map(|(n, file)| Some((n, file.1.as_ref()?))) {
            let shown = if outline.platform == Platform::None { common } else { outline.platform };
            let platform = shown.or_chosen(options.platform);
            for process in outline.processes.iter().filter(|process| process.starts.is_some()) {
                let (owner, first_call, next_id) = (processes.len(), calls.len(), ids.len());
                calls.extend(process.calls.iter().map(|call| Caller { call, owner, target: None }));
                let id = *ids.entry(&*process.id).or_insert(next_id);
                processes.push(Deployed {
                    file,
                    outline,
                    process,
                    platform,
                    id,
                    calls: first_call..calls.len(),
                });
            }
        }
        for caller in &mut calls {
            caller.target = caller.call.target.as_deref().and_then(|id| ids.get(id).copied());
        }
        Self {
            files,
            extent,
            options,
            processes_by_id: Lists::new(ids.len(), processes.iter().map(|process| process.id).zip(0..)),
            calls_by_id: Lists::new(
                ids.len(),
                calls.iter().zip(0..).filter_map(|(c, n)| Some((c.target?, n))),
            ),
            unreadable: files.iter().position(|(_, outline)| outline.is_none()),
            processes,
            calls,
            ids,
        }
    }

    pub fn owner_of(&self, caller: &Caller) -> &Deployed<'p> {
        &self.processes[caller.owner]
    }

    /// Without its folders, so that a message is the same wherever the check runs.
    pub fn file_name(&self, file: usize) -> &'p str {
        let path = &self.files[file].0;
        path.rsplit(['/', '\\']).next().unwrap_or(path)
    }
}
