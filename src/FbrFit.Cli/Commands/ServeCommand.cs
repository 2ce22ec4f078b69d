using System.CommandLine;
using System.Diagnostics;
using FbrFit.Cli.Options;
using FbrFit.Web;

namespace FbrFit.Cli.Commands;

internal sealed class ServeCommand : Command
{
    public ServeCommand(Terminal terminal)
        : base("serve", "Open the workbench in a browser. It works on this PC only, and inside one folder.\nfbrfit serve my-data")
    {
        Argument<string> folder = new("folder") { Description = "The folder for your data and studies.", DefaultValueFactory = _ => "." };
        Option<ushort> port = new("--port") { Description = "The port to listen on. By default any free one.", HelpName = "N" };
        var noBrowser = OutputOptions.NewFlag("--no-browser", "Only print the address.");
        Add(folder);
        Add(port);
        Add(noBrowser);
        SetAction(parsed => Serve(terminal, parsed.GetRequiredValue(folder), parsed.GetValue(port), !parsed.GetValue(noBrowser)));
    }

    private static void Serve(Terminal terminal, string folder, int port, bool opensBrowser)
    {
        var server = Server.Start(folder, port, terminal.Token).GetAwaiter().GetResult();
        terminal.Print($"{server.Address}\n");
        terminal.Say($"The workbench is running at that address, in {Path.GetFullPath(folder)}. Ctrl-C stops it.");
        // Other users of the PC can read a browser's command line, so the token reaches it through a private file.
        var doorway = opensBrowser ? Directory.CreateTempSubdirectory("fbrfit-") : null;
        if (doorway is not null)
            Open(Path.Combine(doorway.FullName, "workbench.html"), server.Address, terminal);
        terminal.Token.WaitHandle.WaitOne();
        doorway?.Delete(recursive: true);
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static void Open(string page, string address, Terminal terminal)
    {
        File.WriteAllText(
            page,
            $"<!doctype html><meta http-equiv=\"refresh\" content=\"0;url={address}\"><a href=\"{address}\">Open the FbrFit workbench</a>"
        );
        try
        {
            Process.Start(new ProcessStartInfo(page) { UseShellExecute = true })?.Dispose();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            terminal.Say("No browser could be started. Copy the address into one.");
        }
    }
}
