using Pawl.Import;

namespace Pawl.Fuzz.Targets;

internal sealed class FrrTarget() : Importing(Syntax.Frr);
