//! The server, its options and the process. The server is always running, so nothing waits for it.

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Handle, Value};

/// What a file is told if it has not asked for a rate itself.
const SAMPLE_RATE: u32 = 48_000;

impl<'a> Machine<'a> {
    pub(super) fn sample_rate(&self) -> f64 {
        self.setup.sample_rate.unwrap_or(SAMPLE_RATE).into()
    }

    pub(super) fn server_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        let this = Value::Handle(Handle::Server);
        Ok(Some(match call.name {
            "waitForBoot" | "doWhenBooted" | "reboot" | "bind" | "quit" | "makeBundle" => {
                let [function] = call
                    .without(usize::from(call.name == "makeBundle"))
                    .bind("onComplete");
                let [other_name] = call.bind("func");
                self.run_now(function.or(other_name)).map(|_| this)?
            }
            "options" => Value::Handle(Handle::Options),
            "sampleRate" | "actualSampleRate" => Value::Float(self.sample_rate()),
            "serverRunning" | "hasBooted" | "isLocal" => Value::Bool(true),
            "serverBooting" => Value::Bool(false),
            "latency" => Value::Float(0.2),
            "boot" | "bootSync" | "sync" => this,
            "volume" | "volume_" => {
                self.pass_over("the server's volume is not carried over");
                this
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn options_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        let (value, setup) = (call.at(0), &mut self.setup);
        let size = || {
            (!value.is_nil())
                .then(|| call.number(value).map(|it| it as u32))
                .transpose()
        };
        match call.name {
            "device_" | "outDevice_" => {
                let name = (!value.is_nil()).then(|| call.text(value)).transpose()?;
                setup.device = name.map(str::to_owned);
            }
            "sampleRate_" => setup.sample_rate = size()?.filter(|&it| it > 0),
            "numOutputBusChannels_" => setup.output_channels = size()?.map(|it| it as usize),
            "hardwareBufferSize_" => setup.buffer_frames = size()?.map(|it| it as usize),
            "numOutputBusChannels" => {
                return Ok(Some(Value::count(setup.output_channels.unwrap_or(2))));
            }
            "sampleRate" => return Ok(Some(Value::Float(self.sample_rate()))),
            "blockSize" => return Ok(Some(Value::Int(64))),
            "blockSize_" if size()? != Some(64) => self.pass_over("a block always has 64 frames"),
            _ => return Ok(None),
        }
        Ok(Some(Value::Handle(Handle::Options)))
    }

    pub(super) fn process_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        let this = Value::Handle(Handle::Process);
        Ok(Some(match call.name {
            "nowExecutingPath" => Value::Text(self.path_of_this_file()?),
            "executeFile" => self.load_file(call.text(call.at(0))?)?,
            "interpreter" => this,
            "platform" => Value::Class("Platform"),
            "argv" => self.array([])?,
            "randSeed_" => {
                self.chance.seed(call.whole(call.at(0))? as u64);
                this
            }
            _ => return Ok(None),
        }))
    }
}
