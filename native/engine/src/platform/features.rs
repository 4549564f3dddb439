//! What a fix may bring into a diagram that some engine, or some version of it, refuses to deploy.

use super::{Platform, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    InclusiveGateway,
    InclusiveJoin,
    TerminateEnd,
    PlainThrow,
    MessageThrow,
    SignalStart,
    SignalCatch,
    ConditionalEvent,
    ReceiveTaskInRace,
    /// A catch event behind an event-based gateway that has no trigger, or several.
    OddTriggerInRace,
    MessageTwiceInRace,
    SecondPlainStart,
    /// Beside a plain start event or another timer.
    SecondTimerStart,
    ConditionAfterActivity,
}

const ALWAYS: Option<Version> = Some((0, 0));

impl Platform {
    /// The first version that has the feature, if any has.
    pub fn first_version_with(self, feature: Feature) -> Option<Version> {
        let (camunda_7, camunda_8) = match feature {
            Feature::InclusiveGateway | Feature::TerminateEnd => (ALWAYS, Some((8, 1))),
            Feature::InclusiveJoin => (ALWAYS, Some((8, 6))),
            Feature::PlainThrow => (ALWAYS, Some((1, 1))),
            Feature::MessageThrow => (ALWAYS, Some((1, 2))),
            Feature::SignalStart => (ALWAYS, Some((8, 2))),
            Feature::SignalCatch => (ALWAYS, Some((8, 3))),
            Feature::ConditionalEvent => (ALWAYS, Some((8, 9))),
            Feature::ReceiveTaskInRace
            | Feature::OddTriggerInRace
            | Feature::MessageTwiceInRace
            | Feature::SecondPlainStart => (None, None),
            Feature::SecondTimerStart => (None, ALWAYS),
            Feature::ConditionAfterActivity => (ALWAYS, None),
        };
        match self {
            Self::Camunda8 => camunda_8,
            Self::None => ALWAYS,
            Self::Flowable | Self::Activiti if feature == Feature::MessageThrow => None,
            _ => camunda_7,
        }
    }
}
