using Pawl.Import;

namespace Pawl.Fuzz.Targets;

internal sealed class CiscoTarget() : Importing(Syntax.Cisco);
