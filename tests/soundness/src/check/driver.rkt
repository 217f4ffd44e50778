#lang racket
;; racket driver.rkt FILE... -- INPUT...
;; Compiles the files once, in order, and runs the last afresh on each input. For each it writes two strings: the
;; output, and the error that ended the run, if any.
(require syntax/modread racket/flonum)

(define-namespace-anchor anchor)
(match-define (list files ... "--" inputs ...) (vector->list (current-command-line-arguments)))
(define paths (map string->path files))

(define (fresh-namespace)
  (define namespace (make-base-empty-namespace))
  (for ([library '(racket racket/flonum)])
    (namespace-attach-module (namespace-anchor->namespace anchor) library namespace))
  namespace)

(define (declare path code)
  (parameterize ([current-module-declare-name (make-resolved-module-path path)])
    (eval code)))

(define codes
  (parameterize ([current-namespace (fresh-namespace)])
    (for/list ([path paths])
      (define (read-with-lines port) (port-count-lines! port) (read-syntax path port))
      (define source (with-module-reading-parameterization (λ () (call-with-input-file path read-with-lines))))
      (define code
        (parameterize ([current-load-relative-directory (path-only path)])
          (compile (check-module-form source 'program path))))
      (declare path code)
      code)))

(for ([input inputs])
  (define output (open-output-string))
  (define errors
    (parameterize ([current-namespace (fresh-namespace)]
                   [current-input-port (open-input-string input)]
                   [current-output-port output])
      (for-each declare paths codes)
      (with-handlers ([exn? exn-message] [void (curry format "uncaught exception: ~e")])
        (dynamic-require (last paths) #f)
        "")))
  ;; Racket names a nameless function after its place, and scvc does not.
  (writeln (regexp-replace* #px"#<procedure:[^>]*[.](sch|rkt):[0-9:]*>" (get-output-string output) "#<procedure>"))
  (writeln errors))
