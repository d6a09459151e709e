using Pawl.Import;

namespace Pawl.Fuzz.Targets;

internal sealed class BirdTarget() : Importing(Syntax.Bird);
