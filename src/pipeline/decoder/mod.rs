//! The best sentences for the scores of a CTC model: what `lcfst decode` prints.

mod engine;
mod options;
mod transcript;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use self_cell::self_cell;

use self::engine::Engine;
pub use self::options::DecoderOptions;
pub use self::transcript::{Heard, HeardWord, NoAnswer, Transcript};
use super::{Config, Guarantee, Recognizer, Source};
use crate::formats::ctc::Matrix;
use crate::search::ctc::BeamSearch;
use crate::support::Pool;
use crate::{Error, Result};

/// Finds the sentence of a grammar that best fits the scores of a CTC model. It runs the lazy machine, so the grammar
/// can be of any size.
///
/// Scores have a row for each frame and a column for each [token](Config::tokens). They are log probabilities, logits
/// or probabilities. Any number of threads may use a decoder at once, and a clone shares its caches.
///
/// ```
/// use lcfst::pipeline::Config;
///
/// let config = Config::default().tokens("tokens.txt").open_with(|_| Some(Box::new(&b"<blk>\n|\nG\nN\nO"[..])));
/// let decoder = config.read("S -> 'go' | 'go' 'on'", "go.cfg")?.decoder()?;
///
/// // The model leans to NO, which the grammar does not have.
/// let frames: [[f32; 5]; 2] = [[0.1, 0.0, 0.3, 0.6, 0.0], [0.1, 0.0, 0.0, 0.0, 0.9]];
/// let transcript = decoder.decode(frames.as_flattened(), 5)?;
/// assert_eq!((&*transcript.best.sentence, transcript.best.words[0].end), ("go", 2));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct CtcDecoder {
    engine: Arc<Engine>,
    config: Arc<Config>,
    /// It gives the meanings, if any are wanted.
    recognizer: Option<Recognizer>,
    /// The searches that no utterance is using, with their caches.
    spare: Arc<Pool<OwnedSearch>>,
}

self_cell! {
    struct OwnedSearch {
        owner: Arc<Engine>,
        #[not_covariant]
        dependent: BeamSearch,
    }
}

/// One utterance whose frames are still coming. It keeps only a few bytes of each.
///
/// ```
/// # let config = lcfst::pipeline::Config::default().tokens("t").open_with(|_| Some(Box::new(&b"<blk>\n|\nG\nN\nO"[..])));
/// let decoder = config.read("S -> 'go' 'on'", "go.cfg")?.decoder()?;
/// let frame = |token| Vec::from_iter((0..5).map(|column| if column == token { 9.0 } else { 0.0 }));
///
/// let mut stream = decoder.stream()?;
/// stream.push(&[2, 4, 1].map(frame).concat(), 5)?;
/// assert_eq!(stream.best_so_far()?[0].word, "go");
/// stream.push(&[4, 3].map(frame).concat(), 5)?;
/// assert_eq!(stream.transcript()?.best.sentence, "go on");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub struct FrameStream {
    decoder: CtcDecoder,
    /// It is gone once a frame has failed, since it may be left halfway through that.
    search: Option<Box<OwnedSearch>>,
}

impl Source {
    /// A decoder for the model whose [tokens](Config::tokens) were named. A grammar is compiled for it now.
    pub fn decoder(&self) -> Result<CtcDecoder> {
        self.decoder_with(&DecoderOptions::default())
    }

    /// The same with these options.
    pub fn decoder_with(&self, options: &DecoderOptions) -> Result<CtcDecoder> {
        let (engine, recognizer) = Engine::new(self, options).map_err(|error| self.placed(error))?;
        Ok(CtcDecoder { engine: engine.into(), config: self.config.clone(), recognizer, spare: Arc::default() })
    }
}

impl CtcDecoder {
    /// The same decoder in this context, as for [`Recognizer::with_context`].
    #[must_use]
    pub fn with_context(
        &self,
        context: impl IntoIterator<Item = (impl Into<String>, impl Into<serde_json::Value>)>,
    ) -> Self {
        Self { recognizer: self.recognizer.as_ref().map(|it| it.with_context(context)), ..self.clone() }
    }

    /// Decodes one utterance, whose frames follow each other and have `width` scores each.
    pub fn decode(&self, scores: &[impl Copy + Into<f64>], width: usize) -> Result<Transcript> {
        let mut stream = self.stream()?;
        stream.push(scores, width)?;
        stream.whole_transcript()
    }

    /// Decodes an `.npy` file with floats of 16, 32 or 64 bits. It may have a batch of one.
    pub fn decode_file(&self, path: impl AsRef<Path>) -> Result<Transcript> {
        let path = path.as_ref();
        let bytes = self.config.opener.read(path, &self.config.limits).map_err(|error| error.at(path))?;
        let matrix = Matrix::read(&bytes).map_err(|error| error.at(path))?;
        let fits = self.engine.check_width(matrix.width, matrix.frames);
        fits.map_err(|error| error.at_with_hints(path, self.engine.hint_for(matrix.width)))?;
        let decoded = self.stream().and_then(|mut stream| {
            stream.advance((0..matrix.frames).map(|frame| matrix.row(frame)))?;
            stream.whole_transcript()
        });
        decoded.map_err(|error| error.at(path))
    }

    /// Begins an utterance whose frames come a few at a time. Each open stream has a cache of its own.
    pub fn stream(&self) -> Result<FrameStream> {
        let new = || OwnedSearch::try_new(self.engine.clone(), |engine| engine.search()).map(Box::new);
        let mut search = self.spare.take().map_or_else(new, Ok)?;
        search.with_dependent_mut(|_, search| search.restart());
        Ok(FrameStream { decoder: self.clone(), search: Some(search) })
    }

    /// How the sentences that it can give stand to the grammar's.
    pub fn guarantee(&self) -> Guarantee {
        Guarantee::of(&self.engine.machine)
    }
}

impl FrameStream {
    /// Takes any number of frames, which have `width` scores each. If one of them fails, so do all later calls.
    pub fn push(&mut self, scores: &[impl Copy + Into<f64>], width: usize) -> Result<()> {
        self.decoder.engine.check_width(width, scores.len() / width.max(1))?;
        if !scores.len().is_multiple_of(width) {
            return Err(Error::BadFile(format!("{} scores are no whole number of frames of {width}", scores.len())));
        }
        self.advance(scores.chunks(width).map(|frame| frame.iter().map(|&score| score.into())))
    }

    /// The words of the best path so far. They begin a sentence, and later frames may change them.
    pub fn best_so_far(&mut self) -> Result<Vec<HeardWord>> {
        self.with_search(|decoder, search| {
            Ok(search.best_so_far()?.map(|sentence| decoder.engine.words(&sentence, search)).unwrap_or_default())
        })
    }

    /// The answer if the utterance ends here. More frames may still follow.
    pub fn transcript(&mut self) -> Result<Transcript> {
        self.with_search(|decoder, search| decoder.engine.transcript(search, decoder.recognizer.as_ref()))
    }

    /// The same, for an utterance that is known to be whole.
    fn whole_transcript(mut self) -> Result<Transcript> {
        self.with_search(|decoder, search| match search.frames() {
            0 => Err(Error::BadFile("it has no frames".into())),
            _ => decoder.engine.check_blank(search),
        })?;
        self.transcript()
    }

    fn advance(&mut self, mut frames: impl Iterator<Item: Iterator<Item = f64>>) -> Result<()> {
        self.with_search(|_, search| frames.try_for_each(|frame| search.push(frame)))
    }

    fn with_search<R>(&mut self, work: impl FnOnce(&CtcDecoder, &mut BeamSearch<'_>) -> Result<R>) -> Result<R> {
        let mut search = self.search.take().ok_or_else(|| Error::BadFile("an earlier frame has failed".into()))?;
        let result = search.with_dependent_mut(|_, search| work(&self.decoder, search))?;
        self.search = Some(search);
        Ok(result)
    }
}

impl Drop for FrameStream {
    fn drop(&mut self) {
        self.search.take().into_iter().for_each(|search| self.decoder.spare.put(search));
    }
}

impl fmt::Debug for CtcDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CtcDecoder").field("guarantee", &self.guarantee()).finish_non_exhaustive()
    }
}

impl fmt::Debug for FrameStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameStream").finish_non_exhaustive()
    }
}
