using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;

namespace SegmentRobot.Cli.Client;

/// <summary>
/// One gRPC call on a blocking socket, in the least of HTTP/2 (RFC 9113). Compiling HttpClient's and the gRPC
/// library's asynchronous code takes longer than all else that <c>segbot status</c> does. Only a plain answer is
/// understood: after anything else the caller asks again through the library, so the call must change nothing.
/// </summary>
internal static class QuickCall
{
    /// <summary>A supervisor that takes longer makes the library's start-up beside the point.</summary>
    private const int PatienceMilliseconds = 2000;

    /// <summary>What every peer accepts, and all that it may send, until the other side allows more.</summary>
    private const int LargestFrameBytes = 16_384;

    private const int WindowBytes = 1 << 26;
    private const int FrameHeaderBytes = 9;
    private const int MessageHeaderBytes = 5;
    private const byte Data = 0, Headers = 1, Reset = 3, Settings = 4, GoAway = 7, WindowUpdate = 8;
    private const byte EndStream = 1, Acknowledged = 1, EndHeaders = 4, Padded = 8;
    private const byte InitialWindowSize = 4;

    /// <summary>Has another core load the code for addresses and sockets, which takes longer than the call.</summary>
    public static void Prepare() => new Thread(() =>
    {
        try
        {
            _ = IPAddress.TryParse(new Uri("http://127.0.0.1:1").IdnHost, out _);
            new Socket(SocketType.Stream, ProtocolType.Tcp).Dispose();
        }
        catch (SocketException)
        {
            // The call meets the same trouble, and deals with it.
        }
    })
    { IsBackground = true }.Start();

    /// <param name="method">As in /package.Service/Method.</param>
    /// <param name="tls">Called only for an https address.</param>
    /// <returns>The reply's bytes, or null if there was none, for whatever reason.</returns>
    public static byte[]? Try(
        Uri server, string method, byte[] request, string? token, Func<SslClientAuthenticationOptions?> tls)
    {
        try
        {
            using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            socket.SendTimeout = socket.ReceiveTimeout = PatienceMilliseconds;
            socket.NoDelay = true;
            if (IPAddress.TryParse(server.IdnHost, out var address))
            {
                socket.Connect(address, server.Port);
            }
            else
            {
                socket.Connect(server.IdnHost, server.Port);
            }

            using var plain = new NetworkStream(socket);
            using var line = server.Scheme == "https" ? Secured(plain, server, tls() ?? new()) : plain;
            line.Write(Question(server, method, request, token));
            return Answer(line);
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException)
        {
            return null;
        }
    }

    /// <returns>Null unless the frames hold one whole, uncompressed message.</returns>
    internal static byte[]? Answer(Stream line)
    {
        var (header, payload, body) = (new byte[FrameHeaderBytes], new byte[LargestFrameBytes], new MemoryStream());
        for (var received = 0; received < WindowBytes;)
        {
            line.ReadExactly(header);
            var (length, type, flags) = (BinaryPrimitives.ReadInt32BigEndian(header) >>> 8, header[3], header[4]);
            if (length > LargestFrameBytes || type is Reset or GoAway || (type == Data && (flags & Padded) != 0))
            {
                return null;
            }

            line.ReadExactly(payload, 0, length);
            received += FrameHeaderBytes + length;
            if (type == Data)
            {
                body.Write(payload, 0, length);
            }
            else if (type == Settings && (flags & Acknowledged) == 0)
            {
                line.Write(Frame(Settings, Acknowledged, 0, []));
            }

            // A call that fails sends no message, so the trailers, which take HPACK to read, add nothing.
            if (type is Data or Headers && (flags & EndStream) != 0)
            {
                var all = body.ToArray();
                return all is [0, _, _, _, _, ..]
                    && BinaryPrimitives.ReadInt32BigEndian(all.AsSpan(1)) == all.Length - MessageHeaderBytes
                        ? all[MessageHeaderBytes..]
                        : null;
            }
        }

        return null;
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1859", Justification = "Keeps TLS unloaded.")]
    private static Stream Secured(Stream plain, Uri server, SslClientAuthenticationOptions options)
    {
        options.TargetHost = server.IdnHost;
        options.ApplicationProtocols = [SslApplicationProtocol.Http2];
        var secured = new SslStream(plain);
        secured.AuthenticateAsClient(options);
        return secured;
    }

    private static byte[] Question(Uri server, string method, byte[] request, string? token)
    {
        var fields = new MemoryStream();
        AddField(fields, ":method", "POST");
        AddField(fields, ":scheme", server.Scheme);
        AddField(fields, ":path", method);
        AddField(fields, ":authority", server.Authority);
        AddField(fields, "content-type", "application/grpc");
        AddField(fields, "te", "trailers");
        if (token is not null)
        {
            AddField(fields, "authorization", $"Bearer {token}");
        }

        var question = new MemoryStream();
        question.Write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8);
        question.Write(Frame(Settings, 0, 0, [0, InitialWindowSize, .. BigEndian(WindowBytes)]));
        question.Write(Frame(WindowUpdate, 0, 0, BigEndian(WindowBytes)));
        question.Write(Frame(Headers, EndHeaders, 1, fields.ToArray()));
        question.Write(Frame(Data, EndStream, 1, [0, .. BigEndian(request.Length), .. request]));
        return question.ToArray();
    }

    /// <summary>A literal that is never indexed, with no Huffman code (RFC 7541, 6.2.3).</summary>
    private static void AddField(MemoryStream fields, string name, string value)
    {
        const int NeverIndexed = 0x10, LongestShortText = 126;
        fields.WriteByte(NeverIndexed);
        foreach (var text in new[] { name, value })
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            fields.WriteByte((byte)Math.Min(bytes.Length, LongestShortText + 1));
            if (bytes.Length > LongestShortText)
            {
                new BinaryWriter(fields).Write7BitEncodedInt(bytes.Length - LongestShortText - 1);
            }

            fields.Write(bytes);
        }
    }

    private static byte[] Frame(byte type, byte flags, int stream, byte[] payload) =>
        [.. BigEndian((payload.Length << 8) | type), flags, .. BigEndian(stream), .. payload];

    private static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
