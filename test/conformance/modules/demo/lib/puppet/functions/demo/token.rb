Puppet::Functions.create_function(:'demo::token') do
  def token(path)
    Puppet::Pops::Types::PSensitiveType::Sensitive.new(File.read(path).chomp)
  end
end
