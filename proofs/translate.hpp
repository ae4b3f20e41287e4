// Sinks that take the writer's binary stream and pass it on in another format, as it comes.
//
// Each keeps nothing back after a `write`, and can rewind if `out` can. `out` must outlive it.
#pragma once

#include <memory>

#include "proofs/cnf.hpp"
#include "proofs/sink.hpp"

namespace probant::proof {

/// The text form of the certificate.
std::unique_ptr<Sink> text_sink(Sink& out);

/// Text LRAT and text DRAT for a certificate about `formula`. They have no form for a model, so one is written as
/// `s` and `v` lines, in place of all else, unless something has been written and `out` cannot rewind.
std::unique_ptr<Sink> lrat_sink(Sink& out, Cnf formula);
std::unique_ptr<Sink> drat_sink(Sink& out, Cnf formula);

}  // namespace probant::proof
