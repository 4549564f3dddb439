//! The Node addon. js/engine/node.js loads it.

use std::panic::catch_unwind;

use napi::bindgen_prelude::{AsyncTask, BufferSlice, Either, Uint8ArraySlice};
use napi::{Env, Result, Task};
use napi_derive::napi;
use soundness_engine::Request;
use soundness_engine::{Code, Error};

#[napi(object, object_from_js = false)]
pub struct Reply<'env> {
    pub json: String,
    pub xml: Option<BufferSlice<'env>>,
}

#[napi]
pub fn call<'env>(
    env: &'env Env,
    operation: String,
    form: String,
    input: Either<String, Uint8ArraySlice>,
    argument: String,
) -> Result<Reply<'env>> {
    let soundness_engine::Reply { json, xml } =
        answer(Request { operation: &operation, form: &form, input: input.as_ref(), argument: &argument });
    // A copy, because Node frees a borrowed buffer only when the event loop turns.
    let xml = (!xml.is_empty()).then(|| BufferSlice::copy_from(env, xml)).transpose()?;
    Ok(Reply { json, xml })
}

pub struct Check {
    form: String,
    /// A copy, since the caller may change its bytes while the check runs.
    input: Vec<u8>,
    options: String,
}

impl Task for Check {
    type Output = String;
    type JsValue = String;

    fn compute(&mut self) -> Result<String> {
        Ok(answer(Request {
            operation: "check",
            form: &self.form,
            input: &self.input,
            argument: &self.options,
        })
        .json)
    }

    fn resolve(&mut self, _: Env, json: String) -> Result<String> {
        Ok(json)
    }
}

#[napi]
pub fn check_async(
    form: String,
    input: Either<String, Uint8ArraySlice>,
    options: String,
) -> AsyncTask<Check> {
    let input = match input {
        Either::A(text) => text.into_bytes(),
        Either::B(bytes) => bytes.to_vec(),
    };
    AsyncTask::new(Check { form, input, options })
}

fn answer(request: Request) -> soundness_engine::Reply {
    catch_unwind(|| soundness_engine::call(request)).unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let message = format!("A bug in the engine stopped the check: {}", cause.unwrap_or("unknown cause"));
        soundness_engine::Reply::error(&Error::new(Code::Internal, message))
    })
}
