//! Cutting a stream into commands, without ever waiting for a byte past the end of one.

use std::io::{self, BufRead, ErrorKind};

/// The rest of a longer command is skipped, so that an endless one cannot fill the memory.
const MOST_BYTES: usize = 16 << 20;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// One S-expression of the input, or what stands in the place of one.
pub(super) struct Command {
    pub text: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy)]
pub(super) enum Flaw {
    /// The input ended inside it.
    Unclosed,
    TooLong,
}

pub(super) struct Commands<R> {
    source: R,
    line: usize,
    /// The start of the command in hand.
    bytes: Vec<u8>,
    /// A terminal can be read again after it has reported its end.
    has_ended: bool,
}

impl<R: BufRead> Commands<R> {
    pub(super) fn new(source: R) -> Self {
        Commands { source, line: 1, bytes: Vec::new(), has_ended: false }
    }

    /// The next command, or `None` at the end of the input.
    pub(super) fn next_command(&mut self) -> io::Result<Option<Command>> {
        loop {
            self.bytes.clear();
            let line = self.line;
            let is_closed = match self.take()? {
                None => return Ok(None),
                Some(byte) if byte.is_ascii_whitespace() => continue,
                Some(b';') => {
                    self.take_through(b"\n\r")?;
                    continue;
                }
                Some(b'(') => self.take_list()?,
                Some(b')') => true,
                Some(quote @ (b'|' | b'"')) => self.take_through(&[quote])?,
                Some(_) => self.take_word().map(|()| true)?,
            };
            if self.bytes == BYTE_ORDER_MARK {
                continue;
            }
            let too_long = (self.bytes.len() > MOST_BYTES).then_some(Flaw::TooLong);
            let flaw = if is_closed { too_long } else { Some(Flaw::Unclosed) };
            let text = crate::read::utf8_or_latin1(&self.bytes).into_owned();
            return Ok(Some(Command { text, line, flaw }));
        }
    }

    /// Takes the rest of a list, and reports whether it was closed.
    fn take_list(&mut self) -> io::Result<bool> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.take()? {
                None => return Ok(false),
                Some(b'(') => depth += 1,
                Some(b')') => depth -= 1,
                Some(b';') => drop(self.take_through(b"\n\r")?),
                Some(quote @ (b'|' | b'"')) => drop(self.take_through(&[quote])?),
                Some(_) => {}
            }
        }
        Ok(true)
    }

    /// Takes bytes up to and including one of `ends`, and reports whether there was one.
    fn take_through(&mut self, ends: &[u8]) -> io::Result<bool> {
        while let Some(byte) = self.take()? {
            if ends.contains(&byte) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn take_word(&mut self) -> io::Result<()> {
        while self.peek()?.is_some_and(|byte| !super::syntax::ends_word(byte)) {
            self.take()?;
        }
        Ok(())
    }

    fn take(&mut self) -> io::Result<Option<u8>> {
        let Some(byte) = self.peek()? else { return Ok(None) };
        self.source.consume(1);
        self.line += usize::from(byte == b'\n');
        if self.bytes.len() <= MOST_BYTES {
            self.bytes.push(byte);
        }
        Ok(Some(byte))
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        while !self.has_ended {
            match self.source.fill_buf() {
                Ok([byte, ..]) => return Ok(Some(*byte)),
                Ok([]) => self.has_ended = true,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}
