//! What a file says about how an engine is to run its elements.

use super::{NodeId, Text};

/// The signs of an execution platform in the file as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vendor<'a> {
    /// `modeler:executionPlatform`.
    pub platform: Text<'a>,
    pub version: Text<'a>,
    /// Some element has an attribute or an extension in that maker's namespace.
    pub used: Makers,
    /// The root declares the namespace.
    pub declared: Makers,
    /// The prefix `camunda` stands for Activiti's namespace, as in Camunda's early files.
    pub has_old_camunda_prefix: bool,
    /// Each event whose `errorRef` names no error of the file, with that text.
    pub loose_errors: Vec<(NodeId, Text<'a>)>,
}

/// Whose engine a namespace is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maker {
    Camunda,
    Zeebe,
    Operaton,
    Fluxnova,
    Flowable,
    Activiti,
    /// An engine of which nothing is known.
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Makers(u8);

impl Makers {
    pub fn add(&mut self, maker: Maker) {
        self.0 |= 1 << maker as u8;
    }

    pub fn has(self, maker: Maker) -> bool {
        self.0 & (1 << maker as u8) != 0
    }
}

/// Tells apart the nodes of the kind `Task`. All other nodes are `Plain`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TaskType {
    #[default]
    Plain,
    User,
    Manual,
    Service,
    Script,
    BusinessRule,
}

/// Those of an event's definitions count as the event's.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings<'a> {
    pub async_before: bool,
    pub async_after: bool,
    /// A worker does it: `camunda:type="external"`, or a `zeebe:taskDefinition`.
    pub external: bool,
    pub implementation: Vec<Code<'a>>,
    pub listeners: Vec<Code<'a>>,
    /// An execution listener runs as it starts.
    pub has_start_listener: bool,
    pub mappings: Vec<Mapping<'a>>,
    /// Other variables that it names as written: result variables, form fields, the outputs of a call.
    pub results: Vec<Text<'a>>,
    /// The variables that a call gives to its process.
    pub passed: Vec<Text<'a>>,
    /// The names and expressions from which its `in` and `out` mappings take their values.
    pub sources: Vec<Text<'a>>,
    /// It gives all, or code picks them.
    pub passes_any: bool,
    /// A terminate end ends the whole instance, or all instances of the multi-instance around it.
    pub terminates_all: bool,
    pub terminates_instances: bool,
    /// A flow's `skipExpression` may stand in for its condition.
    pub may_skip: bool,
    /// `camunda:out variables="all"`.
    pub takes_all_results: bool,
    /// The FEEL by which a connector spreads its result over variables.
    pub result_expression: Option<Text<'a>>,
    /// The JSON of a form that is embedded in the file.
    pub form: Option<Text<'a>>,
    /// The id or expression that a call activity gives, with any white space around it.
    pub called: Option<Text<'a>>,
    /// The call names a tenant or a version, and so another deployment's process.
    pub calls_elsewhere: bool,
    /// What its `messageRef`, or that of its first message definition, names.
    pub message: Option<Message<'a>>,
    pub multi_instance: Option<MultiInstance<'a>>,
    /// The `timeCycle` of its timer.
    pub time_cycle: Option<Text<'a>>,
    /// That of its conditional definition.
    pub condition: Option<Script<'a>>,
    /// The condition is looked at only when one named variable changes.
    pub watches_one_variable: bool,
}

pub(super) static NO_SETTINGS: Settings<'static> = Settings::NONE;

impl Settings<'_> {
    pub const NONE: Self = Self {
        async_before: false,
        async_after: false,
        external: false,
        implementation: Vec::new(),
        listeners: Vec::new(),
        has_start_listener: false,
        mappings: Vec::new(),
        results: Vec::new(),
        passed: Vec::new(),
        sources: Vec::new(),
        passes_any: false,
        terminates_all: false,
        terminates_instances: false,
        may_skip: false,
        takes_all_results: false,
        result_expression: None,
        form: None,
        called: None,
        calls_elsewhere: false,
        message: None,
        multi_instance: None,
        time_cycle: None,
        condition: None,
        watches_one_variable: false,
    };
}

#[derive(Clone, Debug, PartialEq)]
pub enum Code<'a> {
    /// JUEL or FEEL with its marks, or else plain text.
    Expression(Text<'a>),
    Script(Script<'a>),
    /// The file only names it: a class, a delegate, a connector, a decision, a worker.
    Hidden,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Script<'a> {
    /// Empty where none is named.
    pub language: Text<'a>,
    /// Without the white space around it.
    pub text: Text<'a>,
    /// `camunda:resource`: the file that holds the text instead.
    pub resource: Text<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mapping<'a> {
    pub target: Text<'a>,
    pub source: Code<'a>,
    pub is_output: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message<'a> {
    pub name: Text<'a>,
    /// That of its `zeebe:subscription`.
    pub correlation_key: Text<'a>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MultiInstance<'a> {
    pub is_sequential: bool,
    /// The text of `loopCardinality`.
    pub cardinality: Text<'a>,
    /// Each instance has an asynchronous continuation of its own.
    pub async_before: bool,
    pub async_after: bool,
    /// The variable that holds an instance's element of the collection.
    pub element: Text<'a>,
    /// Camunda 8's expressions for the list to go through and for an instance's result, and the list of results.
    pub input_collection: Text<'a>,
    pub output_element: Text<'a>,
    pub output_collection: Text<'a>,
}
