//! What the tests, fuzz targets and benchmarks of rlpc share.
//!
//! This crate is not published, so a member of the workspace can take it only as a
//! dev-dependency: `cargo package` would look for any other kind in the registry.

#![cfg_attr(not(feature = "scratch"), no_std)]

extern crate alloc;

#[cfg(feature = "oracle")]
pub mod kernels;
#[cfg(feature = "oracle")]
pub mod naive;
#[cfg(feature = "oracle")]
pub mod naive_tree;
#[cfg(feature = "scratch")]
pub mod python;
#[cfg(feature = "oracle")]
pub mod random;
#[cfg(feature = "scratch")]
pub mod scratch;
