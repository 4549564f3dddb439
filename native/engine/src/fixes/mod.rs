//! Repairs that are tried before they are offered.

pub mod edit;

use serde::{Deserialize, Serialize};

use crate::options::Property;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Fix {
    pub kind: String,
    pub title: String,
    pub id: String,
    pub resolves: Vec<Property>,
    pub makes_sound: bool,
}
