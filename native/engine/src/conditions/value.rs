//! The values of variables, and how each language compares them.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::platform::Language;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Flag(bool),
    /// Always finite.
    Number(f64),
    Text(Rc<str>),
    /// Set, and unlike every value that a condition names.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            symmetric => symmetric,
        }
    }

    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

impl Value {
    /// The answer where a question does not fit the value: false in JUEL, and null in FEEL.
    fn misfit(language: Language) -> Option<bool> {
        (language == Language::Juel).then_some(false)
    }

    /// What it counts as under `and`, `or` and `not`. `None` is FEEL's null, which is neither.
    pub fn truth(&self, language: Language) -> Option<bool> {
        match self {
            Self::Flag(flag) => Some(*flag),
            Self::Text(text) if language == Language::Juel => Some(text.eq_ignore_ascii_case("true")),
            _ => Self::misfit(language),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Null) || matches!(self, Self::Text(text) if text.is_empty())
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn compare(&self, comparison: Comparison, other: &Self, language: Language) -> Option<bool> {
        let coerces = language == Language::Juel;
        let number = |value: &Self| match value {
            Self::Text(text) if coerces => text.parse().ok(),
            value => value.as_number(),
        };
        if self.as_number().or(other.as_number()).is_some()
            && let Some(order) = number(self).zip(number(other)).and_then(|(a, b)| a.partial_cmp(&b))
        {
            return Some(comparison.accepts(order));
        }
        let is_equal = match (self, other) {
            _ if comparison.is_ordering() => return Self::misfit(language),
            (Self::Flag(_), Self::Text(_)) | (Self::Text(_), Self::Flag(_)) if coerces => {
                self.truth(language) == other.truth(language)
            }
            _ => self == other,
        };
        Some(is_equal == (comparison == Comparison::Equal))
    }

    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Null => serde_json::Value::Null,
            Self::Flag(flag) => (*flag).into(),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (*number as i64).into(),
            Self::Number(number) => (*number).into(),
            Self::Text(text) => (**text).into(),
            Self::Other => "any other value".into(),
        }
    }
}
