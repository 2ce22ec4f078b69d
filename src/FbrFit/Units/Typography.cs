using System.Text;

namespace FbrFit.Units;

/// <summary>Turns the signs that word processors put into numbers and units into their plain forms.</summary>
internal static class Typography
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private const string Ordinary = "0123456789-+";

    public static string Plain(string text)
    {
        if (Ascii.IsValid(text))
            return text;
        StringBuilder plain = new(text.Length);
        bool raised = false;
        foreach (char c in text)
        {
            int superscript = Superscripts.IndexOf(c);
            if (superscript >= 0 && !raised)
                plain.Append('^');
            raised = superscript >= 0;
            plain.Append(
                raised
                    ? Ordinary[superscript]
                    : c switch
                    {
                        '−' or '–' or '—' or '‐' or '‑' => '-',
                        '\u00a0' or '\u202f' or '\u2009' or '\u2007' => ' ',
                        '×' or '·' or '⋅' or '∙' => '*',
                        '‘' or '’' => '\'',
                        '“' or '”' => '"',
                        _ => c,
                    }
            );
        }
        return plain.ToString();
    }
}
