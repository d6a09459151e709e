namespace Pawl.Edge.Resuming;

internal static class DiskWrites
{
    /// <summary>False if the write failed. A disk that cannot be written raises the store's alarm, and must not stop routing.</summary>
    public static bool Attempt(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
