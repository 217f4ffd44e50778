;; The patterns of `syntax-parse` once they are parsed, and the code that each kind of pattern becomes.
;;
;; Code is built as plain data around the user's syntax. It calls `syntax-parse-match.sch`, and has two variables with
;; fixed names: `fail`, the failure continuation, and `cut`, the one that `~!` goes back to.

;; The kind is `single`, `head` or `action`. The description is of the first term, or false.
;;
;; `(generate at known then)` gives the code that matches at the cursor in the variable `at`. `known` lists the
;; attributes so far, the newest first. It calls `(then known end)` once, for the code that follows a match; `end` is
;; the variable for the cursor after a head pattern.
(struct %parsed (kind attributes description generate))

;; A variable, whose class if any only tests the term's content.
(struct %parsed-variable %parsed (test))

;; `value` is the code that gives the value, once a pattern has generated it.
(struct %attribute (name depth value))

(define (%generate pattern at known then)
  ((%parsed-generate pattern) at known then))

(define (%is-head? pattern) (eq? (%parsed-kind pattern) 'head))
(define (%is-action? pattern) (eq? (%parsed-kind pattern) 'action))

(define (%code->syntax code) (datum->syntax (quote-syntax here) code))

;; Attributes

(define (%with-value attribute value)
  (%attribute (%attribute-name attribute) (%attribute-depth attribute) value))

(define (%find-attribute attribute attributes)
  (findf (λ (other) (and (%attribute? other) (bound-identifier=? (%attribute-name other) (%attribute-name attribute))))
         attributes))

;; The code for the values of these attributes. One that is not known is false.
(define (%attribute-values attributes known)
  (map (λ (attribute) (let ([found (%find-attribute attribute known)]) (and found (%attribute-value found))))
       attributes))

(define (%joined-attributes earlier later)
  (let ([twice (findf (λ (attribute) (%find-attribute attribute earlier)) later)])
    (when twice (%bad-parse-form "duplicate attribute" (%attribute-name twice)))
    (append earlier later)))

(define (%attribute-union earlier later)
  (append earlier
          (filter (λ (attribute)
                    (let ([same (%find-attribute attribute earlier)])
                      (when (and same (not (= (%attribute-depth same) (%attribute-depth attribute))))
                        (%bad-parse-form "attribute occurs with different nesting depth" (%attribute-name attribute)))
                      (not same)))
                  later)))

;; Attributes become pattern variables only just before the user's code, so a match that fails early computes none of
;; their values. In `known`, those after the symbol `defined` are pattern variables already.
(define (%defining-attributes known then)
  (let ([pending (takef known %attribute?)])
    (if (null? pending)
        (then known)
        `(let () ,@(map %attribute-definition pending) ,(then (cons 'defined known))))))

(define (%attribute-definition attribute)
  `(%define-pattern ,(%attribute-name attribute) ,(%attribute-depth attribute) ,(%attribute-value attribute)))

;; The same, unless these expressions of the user's are all absent or strings.
(define (%defining-for expressions known then)
  (if (andmap (λ (expression) (or (not expression) (%constant-string expression))) expressions)
      (then known)
      (%defining-attributes known then)))

(define (%constant-string expression)
  (let ([content (if (syntax? expression) (syntax-e expression) expression)])
    (and (string? content) content)))

;; Gives the code of a continuation, which takes a cursor, `fail`, and a value for each attribute.
(define (%success-continuation attributes known then)
  (let ([end (gensym 'end)] [variables (map (λ (attribute) (gensym 'value)) attributes)])
    `(λ (,end fail ,@variables) ,(then (append (map %with-value attributes variables) known) end))))

;; Gives a `then` that calls such a continuation with what was bound since `before`.
(define (%calling continuation attributes before)
  (λ (known end)
    `(,continuation ,end fail ,@(%attribute-values attributes (take known (- (length known) (length before)))))))

;; Single terms

;; `name` is false for `_`. `test` is the name of a predicate, or false.
(define (%variable-pattern name test description role)
  (let ([attributes (if name (list (%attribute name 0 #f)) '())])
    (%parsed-variable
     'single attributes (if test description "any term")
     (λ (at known then)
       (let ([matched (then (if name (cons (%attribute name 0 `(%input-syntax ,at)) known) known) at)])
         (if test
             `(if (,test (%input-content ,at))
                  ,matched
                  ,(%defining-for (list role) known (λ (known) `(%reject-term ,at ,description ,role fail))))
             matched)))
     (if role 'with-role test))))

(define (%datum-pattern datum)
  (%parsed 'single '() (format (if (symbol? datum) "the literal symbol `~s'" "the literal ~s") datum)
           (λ (at known then) `(%match-datum ,at ',datum fail (λ () ,(then known at))))))

(define (%literal-pattern literal phase literal-phase)
  (%parsed 'single '() (format "the identifier `~s'" (syntax-e literal))
           (λ (at known then)
             `(%match-literal ,at (quote-syntax ,literal) ,phase ,literal-phase fail (λ () ,(then known at))))))

(define (%container-pattern container? content)
  (%parsed 'single (%parsed-attributes content) #f
           (λ (at known then)
             (let ([inside (gensym 'at)])
               `(%match-container ,at ,container? fail (λ (,inside) ,(%generate content inside known then)))))))

;; `nested` is the attributes that the class gives, in its order, or false for those that get no name.
(define (%class-pattern class name nested arguments role)
  (let ([own (if name (list (%attribute name 0 #f)) '())] [is-splicing? (%syntax-class-splicing? class)])
    (%parsed (if is-splicing? 'head 'single) (append own (or nested '())) (%syntax-class-description class)
             (λ (at known then)
               (%defining-for
                (cons role arguments) known
                (λ (known)
                  (let* ([whole (λ (end) `(%input-syntax ,(if is-splicing? `(%truncated ,at ,end) at)))]
                         [named (λ (known end) (then (if name (cons (%attribute name 0 (whole end)) known) known) end))]
                         [end (gensym 'end)])
                    `((,(%syntax-class-parser class) ,@arguments)
                      ,at fail cut ,role
                      ,(if nested
                           (%success-continuation nested known named)
                           `(λ (,end fail . unused) ,(named known end)))))))))))

;; Sequences

(define %empty-head (%parsed 'head '() #f (λ (at known then) (then known at))))

(define (%as-head pattern)
  (%parsed 'head (%parsed-attributes pattern) (%parsed-description pattern)
           (case (%parsed-kind pattern)
             [(head) (%parsed-generate pattern)]
             [(action) (λ (at known then) (%generate pattern at known (λ (known end) (then known at))))]
             [else (λ (at known then)
                     (let ([item (gensym 'at)] [rest (gensym 'at)])
                       `(%match-pair ,at ,(%parsed-description pattern) fail
                                     (λ (,item ,rest)
                                       ,(%generate pattern item known (λ (known end) (then known rest)))))))])))

(define (%sequence-pattern first tail)
  (%parsed (if (%is-head? tail) 'head 'single)
           (%joined-attributes (%parsed-attributes first) (%parsed-attributes tail))
           (and (%is-head? tail) (%parsed-description (if (%is-action? first) tail first)))
           (λ (at known then)
             (%generate (%as-head first) at known (λ (known end) (%generate tail end known then))))))

;; An alternative under an ellipsis. If it `is-single?`, its attributes are no lists. Messages are code.
(struct %parsed-repeat (pattern is-single? least most too-few too-many defaults))

(define (%repeat-attributes repeat)
  (let ([attributes (%parsed-attributes (%parsed-repeat-pattern repeat))])
    (if (%parsed-repeat-is-single? repeat)
        attributes
        (map (λ (attribute) (%attribute (%attribute-name attribute) (+ (%attribute-depth attribute) 1) #f))
             attributes))))

;; A variable that is repeated to the end of the list.
(define (%each-pattern repeat)
  (let ([variable (%parsed-repeat-pattern repeat)] [attributes (%repeat-attributes repeat)])
    (%parsed 'single attributes #f
             (λ (at known then)
               (let ([items (gensym 'items)])
                 `(%match-each ,at ,(%parsed-variable-test variable) ,(%parsed-description variable) fail
                               (λ (,items)
                                 ,(then (append (map (λ (each) (%with-value each items)) attributes) known) at))))))))

(define (%repeats-pattern repeats ends-list?)
  (%parsed 'head (foldl (λ (repeat earlier) (%joined-attributes earlier (%repeat-attributes repeat))) '() repeats) #f
           (λ (at known then)
             (let ([end (gensym 'end)] [found (gensym 'found)])
               `(%match-repeats ,at (list ,@(map (λ (repeat) (%repeatable-code repeat known)) repeats))
                                ,ends-list? fail
                                (λ (,end fail ,found)
                                  ,(%bind-repeats repeats 0 found known (λ (known) (then known end)))))))))

(define (%repeatable-code repeat known)
  (let ([pattern (%as-head (%parsed-repeat-pattern repeat))] [at (gensym 'at)] [succeed (gensym 'succeed)]
        [messages (list (%parsed-repeat-too-few repeat) (%parsed-repeat-too-many repeat))])
    (%defining-for
     messages known
     (λ (known)
       `(%repeatable (λ (,at fail ,succeed)
                       ,(%generate pattern at known (%calling succeed (%parsed-attributes pattern) known)))
                     ,(%parsed-repeat-least repeat) ,(%parsed-repeat-most repeat) ,@messages
                     ,(%parsed-description pattern))))))

(define (%bind-repeats repeats index found known then)
  (if (null? repeats)
      (then known)
      (let* ([attributes (%repeat-attributes (car repeats))]
             [defaults (%parsed-repeat-defaults (car repeats))]
             [reader (if (%parsed-repeat-is-single? (car repeats)) '%repeated-value '%repeated-values)]
             [matched (map (λ (column) `(,reader ,found ,index ,(+ column 1))) (range (length attributes)))]
             [others (λ (known end) (%bind-repeats (cdr repeats) (+ index 1) found known then))]
             [join (gensym 'join)])
        (if defaults
            `(let ([,join ,(%success-continuation attributes known others)])
               (if (pair? (%repeated-rows ,found ,index))
                   (,join #f fail ,@matched)
                   ,(%generate defaults #f known (%calling join attributes known))))
            (others (append (map %with-value attributes matched) known) #f)))))

;; Combinations

;; Matches `pattern` at the cursor that `(move at)` gives the code for.
(define (%moved-pattern pattern description move)
  (%parsed (%parsed-kind pattern) (%parsed-attributes pattern) description
           (λ (at known then)
             (let ([inner (gensym 'at)] [outer (gensym 'end)])
               `(let ([,inner ,(move at)])
                  ,(%generate pattern inner known
                              (λ (known end)
                                (if (%is-head? pattern)
                                    `(let ([,outer (%resumed ,at ,end)]) ,(then known outer))
                                    (then known at)))))))))

(define (%stepped-pattern pattern step)
  (%moved-pattern pattern (%parsed-description pattern) (λ (at) `(%with-step ,at ',step))))

(define (%described-pattern pattern is-opaque? description role)
  (%after-defining
   (list description role)
   (%moved-pattern pattern (%constant-string description)
                   (λ (at) `(%described ,at ',(if is-opaque? 'opaque 'term) ,description ,role)))))

(define (%regenerated pattern generate)
  (%parsed (%parsed-kind pattern) (%parsed-attributes pattern) (%parsed-description pattern) generate))

(define (%after-defining expressions pattern)
  (%regenerated pattern
                (λ (at known then) (%defining-for expressions known (λ (known) (%generate pattern at known then))))))

(define %conjunctions-made 0)

;; Later head patterns must match just the terms that the first did.
(define (%and-pattern conjuncts)
  (set! %conjunctions-made (+ %conjunctions-made 1))
  (let ([main (or (findf (λ (pattern) (not (%is-action? pattern))) conjuncts) (car conjuncts))]
        [steps (map (λ (index) (cons %conjunctions-made index)) (range (length conjuncts)))])
    (if (null? (cdr conjuncts))
        main
        (%parsed (%parsed-kind main)
                 (foldl (λ (pattern earlier) (%joined-attributes earlier (%parsed-attributes pattern))) '() conjuncts)
                 (and (%is-head? main) (%parsed-description main))
                 (λ (at known then) (%generate-conjuncts (map %stepped-pattern conjuncts steps) at #f known then))))))

(define (%generate-conjuncts conjuncts at end known then)
  (if (null? conjuncts)
      (then known (or end at))
      (let ([pattern (car conjuncts)] [others (λ (known end) (%generate-conjuncts (cdr conjuncts) at end known then))])
        (cond
          [(not (%is-head? pattern)) (%generate pattern at known (λ (known ignored) (others known end)))]
          [(not end) (%generate pattern at known others)]
          [else (%generate (%moved-pattern (%sequence-pattern pattern (%datum-pattern '())) #f
                                           (λ (at) `(%truncated ,at ,end)))
                           at known (λ (known ignored) (others known end)))]))))

(define (%or-pattern choices)
  (let* ([is-head? (ormap %is-head? choices)]
         [choices (if is-head? (map %as-head choices) choices)]
         [attributes (foldl (λ (pattern earlier) (%attribute-union earlier (%parsed-attributes pattern))) '() choices)])
    (%parsed (if is-head? 'head 'single) attributes #f
             (λ (at known then)
               (let ([join (gensym 'join)])
                 `(let ([,join ,(%success-continuation attributes known then)])
                    ,(%first-success (map (λ (choice) (%generate choice at known (%calling join attributes known)))
                                          choices))))))))

;; The code that tries each of these in turn.
(define (%first-success attempts)
  (cond
    [(null? attempts) '(%reject start #f fail)]
    [(null? (cdr attempts)) (car attempts)]
    [else `(let ([fail (%choice-point fail (λ (fail) ,(%first-success (cdr attempts))))]) ,(car attempts))]))

;; It consumes nothing if its kind is `head`.
(define (%not-pattern pattern kind)
  (%parsed kind '() #f
           (λ (at known then)
             (let ([outer (gensym 'fail)])
               `(let* ([,outer fail] [fail (%unwinding (λ (failures) ,(then known at)))] [cut fail])
                  ,(%generate pattern at known (λ (known end) `(%reject ,at #f ,outer))))))))

(define (%peek-pattern pattern)
  (%regenerated pattern (λ (at known then) (%generate pattern at known (λ (known end) (then known at))))))

(define (%delimited-pattern pattern commits?)
  (%regenerated pattern
                (λ (at known then)
                  (let ([outer-cut (gensym 'cut)] [outer-fail (gensym 'fail)])
                    `(let ([,outer-cut cut] [,outer-fail fail] [cut fail])
                       ,(%generate pattern at known
                                   (λ (known end)
                                     `(let ([cut ,outer-cut] [fail ,(if commits? outer-fail 'fail)])
                                        ,(then known end)))))))))

;; Actions

;; `(wrap at rest)` gives the user's code around the code that follows.
(define (%action-pattern attributes wrap)
  (%parsed 'action attributes #f
           (λ (at known then)
             (%defining-attributes known (λ (known) (wrap at (then (append attributes known) at)))))))

(define %cut-pattern (%parsed 'action '() #f (λ (at known then) `(let ([fail cut]) ,(then known at)))))

(define (%do-pattern forms)
  (%action-pattern '() (λ (at rest) `(let () ,@forms ,rest))))

(define (%undo-pattern forms)
  (%do-pattern `((%push-trail! (λ () ,@forms (void))))))

(define (%bind-pattern attribute expression)
  (let ([value (gensym 'value)])
    (%action-pattern (list (%with-value attribute value)) (λ (at rest) `(let ([,value ,expression]) ,rest)))))

(define (%fail-pattern condition message)
  (%action-pattern '()
                   (λ (at rest) `(let ([reason ,condition]) (if reason (%reject-for reason ,at ,message fail) ,rest)))))

(define (%computed-pattern pattern expression)
  (let ([moved (%moved-pattern pattern #f (λ (at) `(%moved-to-value ,at ,expression)))])
    (%parsed 'action (%parsed-attributes pattern) #f
             (λ (at known then) (%defining-attributes known (λ (known) (%generate moved at known then)))))))

;; Actions in a row, which never fail.
(define (%actions-pattern actions)
  (%parsed 'action (append-map %parsed-attributes actions) #f
           (λ (at known then) (%generate-conjuncts actions at #f known then))))
