using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Pawl.Management.WhatIf;

/// <summary>Keeps a long calculation off the thread pool, on which the grains run.</summary>
internal static class OwnThread
{
    /// <summary>It runs a few items ahead of the reader at most, and stops when the reader does.</summary>
    public static async IAsyncEnumerable<T> Enumerate<T>(
        Func<IEnumerable<T>> items, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var channel = Channel.CreateBounded<T>(4);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var producing = Task.Factory.StartNew(Produce, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            await foreach (var item in channel.Reader.ReadAllAsync(cancellation))
                yield return item;
            await producing;
        }
        finally
        {
            await ended.CancelAsync();
            await producing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        void Produce()
        {
            try
            {
                foreach (var item in items())
                    channel.Writer.WriteAsync(item, ended.Token).AsTask().GetAwaiter().GetResult();
            }
            finally
            {
                channel.Writer.Complete();
            }
        }
    }
}
