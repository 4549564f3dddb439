//! Conditions as statements about which of its few cases each unknown is in.

use smallvec::SmallVec;

/// A set of the cases of one unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cases(SmallVec<[u64; 2]>);

impl Cases {
    pub fn new(count: usize, contains: impl Fn(usize) -> bool) -> Self {
        let mut words = SmallVec::from_elem(0, count.div_ceil(64));
        (0..count).filter(|&case| contains(case)).for_each(|case| words[case / 64] |= 1 << (case % 64));
        Self(words)
    }

    #[inline]
    pub fn contains(&self, case: usize) -> bool {
        self.0[case / 64] >> (case % 64) & 1 == 1
    }

    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    pub fn union(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a | b).collect())
    }

    /// It also holds numbers that are no case, which never survive an intersection with a domain.
    pub fn complement(&self) -> Self {
        Self(self.0.iter().map(|word| !word).collect())
    }
}

/// For each unknown, the cases that are still possible.
pub type Domains = Vec<Cases>;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// The unknown with this number is in one of these cases.
    In(usize, Cases),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn negated(&self) -> Self {
        match self {
            Self::In(unknown, cases) => Self::In(*unknown, cases.complement()),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
        }
    }

    /// Takes each test of those unknowns to be true.
    pub fn granting(&self, is_granted: &impl Fn(usize) -> bool) -> Self {
        let granted = |parts: &[Self]| parts.iter().map(|part| part.granting(is_granted)).collect();
        match self {
            Self::In(unknown, _) if is_granted(*unknown) => Self::TRUE,
            Self::In(..) => self.clone(),
            Self::All(parts) => Self::All(granted(parts)),
            Self::Any(parts) => Self::Any(granted(parts)),
        }
    }

    /// `example` has one case for each unknown.
    pub fn holds(&self, example: &[usize]) -> bool {
        match self {
            Self::In(unknown, cases) => cases.contains(example[*unknown]),
            Self::All(parts) => parts.iter().all(|part| part.holds(example)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(example)),
        }
    }

    /// Its value if its tests alone settle it in these domains.
    pub fn settled(&self, domains: &[Cases]) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::In(unknown, cases) if !domains[*unknown].meets(cases) => return Some(false),
            Self::In(unknown, cases) => return domains[*unknown].is_within(cases).then_some(true),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut value = Some(!decisive);
        for part in parts {
            match part.settled(domains) {
                Some(settled) if settled == decisive => return Some(decisive),
                Some(_) => {}
                None => value = None,
            }
        }
        value
    }

    /// A test of a wanted unknown that is open, in a part that is not settled.
    pub fn open_test(
        &self,
        domains: &[Cases],
        is_wanted: &impl Fn(usize) -> bool,
    ) -> Option<(usize, &Cases)> {
        match self {
            _ if self.settled(domains).is_some() => None,
            Self::In(unknown, cases) => is_wanted(*unknown).then_some((*unknown, cases)),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().find_map(|part| part.open_test(domains, is_wanted))
            }
        }
    }

    /// Calls `visit` with the unknown of each test.
    pub fn for_each_unknown(&self, visit: &mut impl FnMut(usize)) {
        match self {
            Self::In(unknown, _) => visit(*unknown),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_unknown(visit)),
        }
    }

    pub fn size(&self) -> usize {
        let mut size = 1;
        self.for_each_unknown(&mut |_| size += 1);
        size
    }
}
