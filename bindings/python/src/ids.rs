//! The ids of constraints. They are no integers, so that none can be taken for a literal or a weight.

use pyo3::prelude::*;
use pyo3::types::PyType;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        /// A solver numbers them 0, 1, 2, ... in the order they are added and never reuses a number.
        #[pyclass(frozen, eq, ord, hash, from_py_object, module = "corelax")]
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Hash)]
        pub struct $name(pub corelax::$name);

        #[pymethods]
        impl $name {
            #[new]
            fn new(number: u64) -> Self {
                Self(corelax::$name::new(number))
            }

            #[getter]
            fn number(&self) -> u64 {
                self.0.get()
            }

            fn __repr__(&self) -> String {
                format!("{}({})", stringify!($name), self.0)
            }

            fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (u64,)) {
                (py.get_type::<Self>(), (self.number(),))
            }
        }

        impl $name {
            pub fn list(ids: &[corelax::$name]) -> Vec<Self> {
                ids.iter().copied().map(Self).collect()
            }
        }
    };
}

id! {
    /// Names a soft constraint.
    SoftId
}

id! {
    /// Names a hard constraint that can be removed.
    HardId
}
