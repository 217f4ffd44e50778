//! Small sorted sets that are cheap to copy.

use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Set<T>(Option<Rc<[T]>>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Set(None)
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl<T: PartialEq> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq::<[T]>(&**self, &**other) || **self == **other
    }
}

impl<T: Copy + Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items: Vec<T> = items.into_iter().collect();
        items.sort();
        items.dedup();
        Set((!items.is_empty()).then(|| items.into()))
    }
}

impl<T: Copy + Ord> Set<T> {
    pub fn one(item: T) -> Self {
        Set(Some(Rc::new([item])))
    }

    pub fn has(&self, item: &T) -> bool {
        self.binary_search(item).is_ok()
    }

    fn includes(&self, other: &Self) -> bool {
        let mut own = self.iter();
        let is_found = |item| own.find(|&next| next >= item) == Some(item);
        other.len() <= self.len() && (self == other || other.iter().all(is_found))
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.includes(other) {
            self.clone()
        } else if other.includes(self) {
            other.clone()
        } else {
            self.iter().chain(other.iter()).copied().collect()
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.filter(|item| other.has(item))
    }

    pub fn filter(&self, keep: impl Fn(&T) -> bool) -> Self {
        if self.iter().all(&keep) { self.clone() } else { self.iter().copied().filter(keep).collect() }
    }
}
